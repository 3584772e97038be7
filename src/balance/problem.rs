//! A line in the form that solvers work on: tasks in working order, and only the models in demand.

use super::{LoadRule, Options, Plan, Smoothing};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::line::text::{decimal, grouped, listing};
use crate::line::{Layout, Line, MILLION, Mix, Precedence, Side, Time, gcd};

/// Times and cycles are in millionths. Task numbers rise along every precedence link.
pub(super) struct Problem<'a> {
    pub line: &'a Line,
    pub rule: LoadRule,
    pub smoothing: Smoothing,
    /// The units of each model in one pass of the sequence.
    pub mix: Mix,
    pub models: usize,
    /// The length of the sequence.
    pub cycles: usize,
    pub fixed_sequence: Option<Vec<usize>>,
    /// Where each task stands in [`Line::tasks`].
    pub listed_at: Vec<usize>,
    pub graph: Precedence,
    times: Vec<i64>,
    /// Each task's work in one pass of the sequence.
    pub work: Vec<i128>,
    pub total_work: i128,
    pub longest: Vec<i64>,
    /// Every load is a multiple of this.
    pub grain: i64,
    pub zoning: Zoning,
    /// In a rebalance, each task's old station and whether it was on the back leg.
    pub home: Vec<Option<(usize, bool)>>,
    pub old_plan: Option<&'a Plan>,
}

#[derive(Default)]
pub(super) struct Zoning {
    /// The `together` groups, merged where they overlap.
    pub zones: Vec<Vec<usize>>,
    pub zone_of: Vec<Option<usize>>,
    pub apart: Vec<Vec<usize>>,
    pub apart_of: Vec<Vec<usize>>,
    /// Each task's fixed station, from 0.
    pub fixed: Vec<Option<usize>>,
    /// The stations up to the last fixed one, none of which may be empty.
    pub fixed_stations: usize,
}

impl Zoning {
    fn of(line: &Line, listed_at: &[usize], number: &[usize]) -> Self {
        let (index, leaders, tasks) = (line.task_index(), line.zones(), listed_at.len());
        let mut zones = vec![Vec::new(); tasks];
        (0..tasks).for_each(|task| zones[leaders[listed_at[task]]].push(task));
        zones.retain(|zone| zone.len() > 1);
        let apart: Vec<Vec<usize>> = line
            .apart
            .iter()
            .map(|group| group.iter().map(|id| number[index[id.as_str()]]).collect())
            .collect();
        let (mut zone_of, mut apart_of) = (vec![None; tasks], vec![Vec::new(); tasks]);
        zones
            .iter()
            .enumerate()
            .for_each(|(z, zone)| zone.iter().for_each(|&task| zone_of[task] = Some(z)));
        apart
            .iter()
            .enumerate()
            .for_each(|(g, group)| group.iter().for_each(|&task| apart_of[task].push(g)));
        let fixed: Vec<_> = listed_at
            .iter()
            .map(|&t| line.tasks[t].station.map(|station| station - 1))
            .collect();
        let fixed_stations = fixed.iter().flatten().max().map_or(0, |last| last + 1);
        Self {
            zones,
            zone_of,
            apart,
            apart_of,
            fixed,
            fixed_stations,
        }
    }

    pub fn is_free(&self) -> bool {
        self.zones.is_empty() && self.apart.is_empty() && self.fixed_stations == 0
    }

    /// The tasks that must share a station with this one, itself among them; none if it is alone.
    pub fn mates(&self, task: usize) -> &[usize] {
        self.zone_of[task].map_or(&[], |zone| &self.zones[zone])
    }

    /// The tasks that must not share a station with this one.
    pub fn rivals(&self, task: usize) -> impl Iterator<Item = usize> {
        self.apart_of[task]
            .iter()
            .flat_map(|&group| &self.apart[group])
            .copied()
            .filter(move |&other| other != task)
    }

    /// The stations that zoning alone calls for.
    pub fn least_stations(&self) -> usize {
        self.apart
            .iter()
            .map(Vec::len)
            .fold(self.fixed_stations.max(1), usize::max)
    }
}

impl<'a> Problem<'a> {
    pub fn new(line: &'a Line, options: &'a Options) -> Result<Self> {
        line.validate()?;
        refuse_combinations(line, options)?;
        let mut mix = Mix::minimum_part_set(&line.models)?;
        let fixed_sequence = options
            .sequence
            .as_ref()
            .map(|names| mix.number_multiple(names))
            .transpose()?;
        let repeats = fixed_sequence
            .as_ref()
            .map_or(1, |sequence| sequence.len() / mix.total());
        mix.units.iter_mut().for_each(|units| *units *= repeats);

        let listed = Precedence::of(line);
        let listed_at = listed.order().unwrap_or_default();
        let mut number = vec![0; listed_at.len()];
        listed_at
            .iter()
            .enumerate()
            .for_each(|(task, &listed)| number[listed] = task);
        let before = listed_at
            .iter()
            .map(|&t| {
                listed.predecessors[t]
                    .iter()
                    .map(|&other| number[other])
                    .collect()
            })
            .collect();

        let models = mix.models.len();
        let times: Vec<i64> = listed_at
            .iter()
            .flat_map(|&t| {
                mix.models
                    .iter()
                    .map(move |&m| line.tasks[t].time(m).millionths())
            })
            .collect();
        let work: Vec<i128> = times
            .chunks(models)
            .map(|times| weighted(times, &mix.units))
            .collect();
        let mut home = vec![None; listed_at.len()];
        let index = line.task_index();
        for (k, station) in options
            .from
            .iter()
            .flat_map(|plan| &plan.stations)
            .enumerate()
        {
            let legs = station
                .front
                .iter()
                .map(|id| (id, false))
                .chain(station.back.iter().map(|id| (id, true)));
            for (&task, back) in legs.filter_map(|(id, back)| Some((index.get(id.as_str())?, back)))
            {
                home[number[task]] = Some((k, back));
            }
        }
        Ok(Self {
            line,
            rule: options.load_rule,
            smoothing: options.smoothing_on(line.layout),
            models,
            cycles: mix.total(),
            mix,
            fixed_sequence,
            graph: Precedence::from_predecessors(before),
            total_work: work.iter().sum(),
            work,
            longest: times
                .chunks(models)
                .map(|times| times.iter().copied().max().unwrap_or(0))
                .collect(),
            grain: times
                .iter()
                .fold(0, |grain, &time| gcd(time as u64, grain))
                .max(1) as i64,
            times,
            zoning: Zoning::of(line, &listed_at, &number),
            listed_at,
            home,
            old_plan: options.from.as_ref(),
        })
    }

    pub fn tasks(&self) -> usize {
        self.listed_at.len()
    }

    /// A task's time for each model.
    #[inline]
    pub fn times(&self, task: usize) -> &[i64] {
        &self.times[task * self.models..][..self.models]
    }

    /// The scale of temperatures and penalties; never zero.
    pub fn mean_time(&self) -> f64 {
        (self.total_work as f64 / (self.cycles * self.tasks()) as f64).max(1.0)
    }

    pub fn id(&self, task: usize) -> String {
        self.line.tasks[self.listed_at[task]].id.clone()
    }

    pub fn side(&self, task: usize) -> Side {
        self.line.tasks[self.listed_at[task]].side
    }

    pub fn is_u(&self) -> bool {
        self.line.layout == Layout::U
    }

    pub fn is_parallel(&self) -> bool {
        self.line.parallel.is_some()
    }

    /// Whether a station's feasibility depends on the leg of each task.
    pub fn legs_matter(&self) -> bool {
        self.is_u() && self.models > 1 && self.rule != LoadRule::Average
    }

    /// Whether a station's feasibility depends on the sequence.
    pub fn sequence_matters(&self) -> bool {
        self.legs_matter() && self.rule == LoadRule::EveryCycle
    }

    /// Whether anything is left to optimise once the operators are counted.
    pub fn has_later_goals(&self) -> bool {
        self.smoothing != Smoothing::None
            || self.old_plan.is_some()
            || self.line.layout.is_two_sided()
            || (self.rule == LoadRule::Average && self.models > 1)
    }

    /// The operators of a station whose longest task takes so long.
    #[inline]
    pub fn crew(&self, longest: i64, cycle: i64) -> usize {
        match self.line.parallel {
            Some(extra) if longest > cycle => ceil(longest.into(), cycle.into()) as usize + extra,
            _ => 1,
        }
    }

    /// No plan has more operators than one station per task takes.
    pub fn most_operators(&self, cycle: i64) -> usize {
        self.longest
            .iter()
            .map(|&longest| self.crew(longest, cycle))
            .sum()
    }

    /// The operators that the work alone calls for, or the longest task, or zoning.
    pub fn least_operators(&self, cycle: i64) -> usize {
        let by_work = ceil(self.total_work, i128::from(cycle) * self.cycles as i128) as usize;
        let largest_crew = self.crew(self.longest.iter().copied().max().unwrap_or(0), cycle);
        by_work.max(largest_crew + self.zoning.least_stations() - 1)
    }

    /// The shortest cycle in which one operator can do the task.
    pub fn least_cycle(&self, task: usize) -> i64 {
        if self.rule == LoadRule::Average {
            ceil(self.work[task], self.cycles as i128)
        } else {
            self.longest[task]
        }
    }

    /// The sequence to start from.
    pub fn first_sequence(&self) -> Vec<usize> {
        let old = self
            .old_plan
            .and_then(|plan| self.mix.number(&plan.sequence).ok());
        self.fixed_sequence
            .clone()
            .or(old)
            .unwrap_or_else(|| self.mix.spread())
    }

    /// A plan that lacks only its stations.
    pub fn empty_plan(&self, cycle: i64, sequence: &[usize]) -> Plan {
        Plan {
            layout: self.line.layout,
            cycle_time: Time::from_millionths(cycle),
            load_rule: self.rule,
            demand: self.line.models.clone(),
            sequence: self.mix.named(sequence),
            fixed_sequence: self.fixed_sequence.is_some(),
            ..Plan::default()
        }
    }

    /// Names the task or the `together` group that cannot fit the cycle.
    pub fn check_fits(&self, cycle: i64) -> Result<()> {
        let takt = Time::from_millionths(cycle);
        if self.is_parallel() {
            let operators = self.least_operators(cycle).max(
                self.longest
                    .iter()
                    .map(|&t| self.crew(t, cycle))
                    .max()
                    .unwrap_or(1),
            );
            return crate::line::limits::within(
                operators,
                1_000_000,
                &format!("operators, at a cycle time of {takt},"),
            );
        }
        if let Some(task) = (0..self.tasks())
            .filter(|&t| self.least_cycle(t) > cycle)
            .max_by_key(|&t| self.least_cycle(t))
        {
            let (id, needs) = (self.id(task), Time::from_millionths(self.least_cycle(task)));
            let model = self
                .times(task)
                .iter()
                .position(|&time| time == self.longest[task])
                .unwrap_or(0);
            let whose = match self.rule {
                _ if self.models == 1 => String::new(),
                LoadRule::Average => " on average".into(),
                _ => format!(" for model {}", self.mix.names[model]),
            };
            let parallel = if self.line.layout.is_two_sided() {
                ""
            } else {
                ", allow parallel stations (\"parallel\": {})"
            };
            refuse!(
                "task {id} takes {needs}{whose}, longer than the cycle time of {takt}; \
                 split the task{parallel} or raise the cycle time to {needs}"
            );
        }
        for zone in &self.zoning.zones {
            let mean =
                zone.iter().map(|&task| self.work[task]).sum::<i128>() as f64 / self.cycles as f64;
            if zone.iter().map(|&task| self.work[task]).sum::<i128>()
                > i128::from(cycle) * self.cycles as i128
            {
                let (ids, needs) = (
                    listing(zone.iter().map(|&task| self.id(task))),
                    decimal(mean / MILLION as f64, 6),
                );
                let cause = format!(
                    "tasks {ids} must be together, but take {needs} on average, longer than the cycle time of {takt}"
                );
                return Err(Error::new(
                    ErrorKind::Impossible,
                    format!("proved impossible: {cause}; split the group or raise the cycle time"),
                ));
            }
        }
        Ok(())
    }

    /// Refuses a search whose table of loads, with so many stations, would not fit.
    pub fn check_memory(&self, stations: usize, memory: usize) -> Result<()> {
        let rows = if self.line.layout.is_two_sided() {
            self.tasks()
        } else {
            stations
        };
        let bytes = rows as u64 * (self.cycles + 2 * self.models) as u64 * 32;
        if bytes > memory as u64 {
            refuse!(
                "the loads of {} stations over {} cycles need {} MB, more than the memory cap of {} MB; \
                 round the demands to share a divisor, or raise --memory",
                grouped(rows as u64),
                grouped(self.cycles as u64),
                grouped(bytes.div_ceil(1 << 20)),
                grouped(memory as u64 >> 20)
            );
        }
        Ok(())
    }
}

fn refuse_combinations(line: &Line, options: &Options) -> Result<()> {
    let layout = line.layout;
    if line.tasks.is_empty() {
        refuse!("the line has no tasks, so there is nothing to balance");
    }
    if options.load_rule == LoadRule::None {
        refuse!(
            "the load rule none only marks an overloaded plan; solve with every-cycle, any-order or average"
        );
    }
    if options.operators == Some(0) {
        refuse!("a line needs at least one operator");
    }
    if options
        .from
        .as_ref()
        .is_some_and(|plan| plan.layout.is_two_sided() || layout.is_two_sided())
    {
        refuse!("rebalancing from a plan works on u and straight layouts, not on two-sided ones");
    }
    if layout.is_two_sided() {
        if line.parallel.is_some() {
            refuse!(
                "the {layout} layout cannot have parallel stations; remove `parallel` or choose u or straight"
            );
        }
        if let Some(task) = line.tasks.iter().find(|task| task.station.is_some()) {
            refuse!(
                "the {layout} layout cannot have fixed stations; free task {} or choose u or straight",
                task.id
            );
        }
        if options.load_rule != LoadRule::EveryCycle {
            refuse!(
                "the {layout} layout cannot use the load rule {}; use every-cycle",
                options.load_rule
            );
        }
    }
    Ok(())
}

/// The work of one pass of the sequence, from the work on each model.
#[inline]
pub(super) fn weighted(times: &[i64], units: &[usize]) -> i128 {
    times
        .iter()
        .zip(units)
        .map(|(&time, &units)| i128::from(time) * units as i128)
        .sum()
}

pub(super) fn ceil(amount: i128, divisor: i128) -> i64 {
    ((amount + divisor - 1) / divisor) as i64
}
