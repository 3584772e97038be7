//! Kinds of table beyond the samples in `tests/sheets`. All are invented.

mod floor;
mod roles;
mod shapes;
mod workbooks;

use super::*;
use crate::line::Line;

fn read_with(text: &str, columns: Option<&str>) -> Result<Loaded> {
    let loaded = Book::read(text.as_bytes(), None)?.interpret(&Choices {
        columns: Vec::from_iter(columns.map(String::from)),
        ..Choices::default()
    })?;
    loaded.validate().map(|()| loaded)
}

/// Each task as `id times<predecessors`.
fn outline(line: &Line) -> String {
    let task = |task: &crate::line::Task| {
        let mut after = task.after.clone();
        after.sort();
        format!(
            "{} {}<{}",
            task.id,
            task.times
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join("/"),
            after.join("+")
        )
    };
    line.tasks.iter().map(task).collect::<Vec<_>>().join(", ")
}

fn read(text: &str) -> String {
    read_with(text, None).map_or_else(|error| error.to_string(), |loaded| outline(&loaded.line))
}

#[test]
fn many_habits_give_the_same_line() {
    for text in [
        "Task,Time,After\n1,24,\n2,31.5,1\n3,18,\"1,2\"\n",
        "sep=;\nTâche;Durée (s);Antécédents\n1;24;aucun\n2;31,5;1\n3;18;1 et 2\n",
        "დავალება\tდრო\tწინა\r\n1\t24\t0\r\n2\t31.5\t1\r\n3\t18\t1;2\r\n",
        "დავალება,დრო,შემდეგი\n1,24,2 3\n2,31.5,3\n3,18,-\n",
        "1,24,\n2,31.5,1\n3,18,1/2\n",
        "Line 4,rev B\n\n  TASK , TIME , PREDECESSORS \n 1 , 24 , - \n\n \
         2 , 31.5 , 1 \n 3 , 18 , \"1, 2\"\nTOTAL,73.5,\nChecked by the day shift\n",
        "Tarea|Tiempo|Precedentes\n1|24 s|\n2|31.5 s|1.0\n3|18 s|[1, 2]\nყველა|73.5|\n",
        "Task,Time,Pred 1,Pred 2\n1,24,,\n2,31.5,01,\n3,18,1,2\n",
        "Task,Time,Predecessor\n1,24,\n2,31.5,1\n3,18,1\n,,2\n",
        "Task,Duration,Predecessors\n1,0:24,\n2,0:00:31.5,1\n3,00:18,1.2\n",
        "Task,Min time,Avg time,Max time,Predecessor(s),Station\n\
         1,20,24,30,,1\n2,30,31.5,35,1,1\n3,15,18,19,2-Jan,2\n",
        "Task Time Predecessors\n1 24 -\n2 31.5 1\n3 18 1,2\n",
        "工序,工时,紧前工序\n1,２４,无\n2,31.5,1\n3,18,1、2\n",
    ] {
        assert_eq!(read(text), "1 24<, 2 31.5<1, 3 18<1+2", "{text}");
    }
}

#[test]
fn doubt_is_named_and_never_guessed() {
    for (text, words) in [
        ("ა,ბ,გ,დ\nA,50,1,\nB,60,3,A\nC,45,2,B\n", "\"ბ\", \"გ\""),
        ("ა,ბ,გ\nA,5,\nB,6,C\nC,7,A\n", "predecessors or successors"),
        (
            "Task,Time Basic,Time Max,After\nA,5,6,\nB,6,7,A\n",
            "a model in each column",
        ),
        ("Task;Time\nA;1.234\nB;987\n", "could be 1234"),
        ("Task,Time\nA,\"1,234\"\nB,987\n", "could be 1234"),
        ("Task,Time\nA,5 s\nB,2 min\n", "one unit"),
        ("Task,Time\nA,5\nB,0:20\n", "mix plain numbers"),
        (
            "Task,Time,After\n1,5,\n2,31,5,1\n",
            "row 3: there are more cells",
        ),
        ("Task,Time,After\n2,5,\n20,5,\n4,5,\n5,5,4.2\n", "cell C5"),
        (
            "Task,Name,Time\nA,\"Fit\nB,Pack,6\nC,Ship,7\n",
            "never closed",
        ),
        (
            "Task,Name,Time\nA,Fit,5\n,Pack,6\nC,Ship,7\n",
            "row 3 (cell A3): there is a time but no task id",
        ),
        ("Task,Time\nA,5\nB\nC,7\n", "task B has no time"),
        (
            "Task,Time,A,B,C\nA,5,0,1,0\nB,6,0,0,0\nC,7,1,0,0\n",
            "which way",
        ),
    ] {
        assert!(read(text).contains(words), "{text}: {}", read(text));
    }
}

#[test]
fn columns_settle_the_doubt() {
    let text = "Task,Manual time,Machine time,After\nA,5,9,\nB,6,7,A\n";
    let with = |columns| outline(&read_with(text, Some(columns)).unwrap().line);
    assert_eq!(
        [
            with("time=Machine time"),
            with("time=B+C"),
            with("time=2,after=none")
        ],
        ["A 9<, B 7<A", "A 5/9<, B 6/7<A", "A 5<, B 6<"]
    );
}

#[test]
fn a_column_per_model_is_read_with_its_demand() {
    for (text, models) in [
        (
            "Task,Time City (s),Time Plus (s),After\nA,5,,\nB,6,7,A\n",
            "City 1, Plus 1",
        ),
        (
            "Task,Time (s),,After\n,City,Plus,\nA,5,,\nB,6,7,A\n",
            "City 1, Plus 1",
        ),
        (
            "Task,Basic,Plus,Average,After\nDemand,\"1,200\",300,,\nA,5,-,4,\nB,6,7,6.2,A\n",
            "Basic 1200, Plus 300",
        ),
    ] {
        let line = read_with(text, None).unwrap().line;
        assert_eq!(outline(&line), "A 5/0<, B 6/7<A", "{text}");
        assert_eq!(
            listing(
                line.models
                    .iter()
                    .map(|model| format!("{} {}", model.name, model.demand))
            ),
            models
        );
    }
}

#[test]
fn a_task_may_be_called_like_a_label() {
    assert_eq!(
        read("Task,Time,After\nMix,5,\nWalk to rack,6,Mix\nCycle test,11,\nSum up,4,Mix\n"),
        "Mix 5<, Walk to rack 6<Mix, Cycle test 11<, Sum up 4<Mix"
    );
}

#[test]
fn words_that_could_be_figures_are_tasks_among_tasks() {
    let line = read_with(
        "Task,Time\nLoad,2\nMix,3\nPick,5\nBalancing,4\nPick,7\n",
        None,
    )
    .unwrap()
    .line;
    assert_eq!((line.tasks.len(), line.models[0].demand), (5, 1));
}

#[test]
fn a_cycle_time_beside_the_table_is_taken_in_the_unit_of_the_times() {
    let cycle = |label: &str| {
        read_with(&format!("{label},60\n\nTask,Time (s)\nA,5\nB,6\n"), None)
            .unwrap()
            .line
            .cycle_time()
            .ok()
    };
    assert_eq!(
        [cycle("Takt time (s)"), cycle("Cycle time (min)")],
        [Some(60.into()), Some(3600.into())]
    );
}

#[test]
fn models_by_stations_are_a_conveyor_either_way_round() {
    let by_model = read_with(
        "Model,Station 1,Station 2,Demand\nVan,50,60,3\nBus,70,80,1\nWindow,75,85,\n",
        None,
    )
    .unwrap()
    .line;
    let by_station = read_with(
        "Station,Window,Van,Bus\nStation 1,75,50,70\nStation 2,85,60,80\nDemand,,3,1\n",
        None,
    )
    .unwrap()
    .line;
    assert_eq!(by_model, by_station);
    assert_eq!(
        (
            by_model.conveyor[1].window,
            &by_model.conveyor[1].times,
            by_model.models[0].demand
        ),
        (85.into(), &vec![60.into(), 80.into()], 3)
    );
}
