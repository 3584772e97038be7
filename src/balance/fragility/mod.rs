//! Where is the team fragile? What each person's absence costs, the tasks that only one can do, and the
//! training that helps most.
//!
//! Each question is the shortest cycle of a [`Case`]: the line with someone away, or with someone trained.
//! A plan without a person holds with them, and one without a training holds with it, so the cases hand
//! their plans on; the whole team's bound holds for every absence. The trainings are many, so they are
//! raced by successive halving (Karnin, Koren and Somekh, 2013): all get a little time, and the best of
//! them more. One whose bound is no better than the best plan drops out for good.

mod case;
mod training;

use std::sync::Mutex;

use self::case::{Case, Prober};
use self::training::Race;
use super::ladder::passes;
use super::{Balance, Options, STAFFING_METHODS, Smoothing};
use crate::error::{Error, Result, refuse};
use crate::line::Line;
use crate::search::{Link, Run, Search, Settings, lock};

/// The shares of a pass for the whole team, and of the rest for the absences.
const TEAM_SHARE: f64 = 0.15;
const ABSENCES_SHARE: f64 = 0.5;

/// What the line loses without each of its workers, and what training would do.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fragility {
    /// The shortest cycle found for all who are present; then for each further
    /// [absence](super::Plan::absent) that leaves a plan, the costliest first.
    pub rows: Vec<Balance>,
    /// Those without whom it is proved that there is no plan.
    pub indispensable: Vec<String>,
    /// Those without whom no plan was found, though there may be one.
    pub undecided: Vec<String>,
    /// The tasks that only one of those present can do.
    pub sole_skills: Vec<Skill>,
    /// The best training found for the team as it is, and the best against a costly absence, where
    /// any helps.
    pub trainings: Vec<Training>,
    /// How it was found. It stops as [`Proved`](crate::search::Stop::Proved) only if no cycle can be
    /// shorter and no training better.
    pub run: Option<Run>,
}

/// A worker and a task.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skill {
    /// Their name.
    pub worker: String,
    /// Its id.
    pub task: String,
}

/// A worker learns to do a task at their usual pace.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Training {
    /// Who learns what.
    pub skill: Skill,
    /// The plan that this allows. It holds only once they have learnt it.
    pub balance: Balance,
}

impl Fragility {
    /// Who is away in this plan, besides those who are so anyway.
    pub(crate) fn absentee<'a>(&self, balance: &'a Balance) -> Option<&'a str> {
        let mut absent = balance.plan.absent.iter();
        let further = absent.find(|name| !self.rows[0].plan.absent.contains(name));
        further.map(String::as_str)
    }

    /// The row with the same people as the training's plan, but without the training.
    pub(crate) fn untrained(&self, training: &Training) -> Option<&Balance> {
        (self.rows.iter()).find(|row| row.plan.absent == training.balance.plan.absent)
    }
}

impl Skill {
    pub(crate) fn added_to(&self, line: &Line) -> Line {
        let mut line = line.clone();
        let learners = line.workers.iter_mut().filter(|it| it.name == self.worker);
        learners.for_each(|worker| worker.train(&self.task));
        line
    }
}

/// Finds the shortest cycle of those present, at no more than [`Options::operators`] stations, and
/// again without each of them and with each training. The loads are not smoothed.
///
/// # Errors
/// If the line, the options or the settings are wrong, the line has no workers, or no plan was found
/// for those present.
pub fn fragility(line: &Line, options: &Options, settings: &Settings) -> Result<Fragility> {
    run_fragility(line, options, settings, None)
}

pub(crate) fn run_fragility(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Fragility>>,
) -> Result<Fragility> {
    let search = Search::new(STAFFING_METHODS, settings)?;
    line.validate()?;
    if !line.has_workers() {
        refuse!("the line has no workers, so no team to be fragile; give it a skills matrix");
    } else if options.from.is_some() {
        refuse!("each absence is balanced afresh; give no plan");
    }
    let prober = Prober {
        search: &search,
        line,
        memory: settings.memory,
        options: Options {
            smoothing: Some(Smoothing::None),
            operators: options.operators.or(line.operators),
            ..options.clone()
        },
    };
    let away = |worker: &crate::line::Worker| Case::new(Some(worker.name.clone()), None);
    let mut study = Study {
        prober,
        team: Case::new(None, None),
        absences: line.present().map(away).collect(),
        races: Vec::new(),
    };
    let shown = Mutex::new(None);
    let fill = || -> Result<bool> {
        for (end, _) in passes(&search) {
            study.solve_absences(end)?;
            *lock(&shown) = link.map(|_| study.result(None));
            if study.race_trainings(end)? {
                return Ok(true);
            }
            *lock(&shown) = link.map(|_| study.result(None));
        }
        Ok(false)
    };
    let is_proved = search.supervise(link, || lock(&shown).take(), fill)?;
    Ok(study.result(Some(search.record(is_proved))))
}

struct Study<'a> {
    prober: Prober<'a>,
    team: Case,
    absences: Vec<Case>,
    /// Each is kept for the next pass, by the absences that it is against.
    races: Vec<Race>,
}

impl Study<'_> {
    fn solve_absences(&mut self, end: f64) -> Result<()> {
        let (prober, search) = (&self.prober, self.prober.search);
        prober.solve(&mut self.team, None, search.between(TEAM_SHARE, end), true)?;
        if self.team.best.is_none() {
            return Err(Error::no_plan_found());
        }
        let end = search.between(ABSENCES_SHARE, end);
        let mut left = self.absences.iter().filter(|it| !it.is_settled()).count();
        for case in self.absences.iter_mut().filter(|it| !it.is_settled()) {
            case.bound = case.bound.max(self.team.bound);
            let until = search.between((left as f64).recip(), end);
            prober.solve(case, self.team.best.as_ref(), until, false)?;
            left -= 1;
            prober.adopt(&mut self.team, case.best.as_ref());
        }
        Ok(())
    }

    /// The absences against which to train: those that stop the line, and else the costliest.
    fn threats(&self) -> [Vec<usize>; 2] {
        let all = 0..self.absences.len();
        let cycle_time = |&it: &usize| self.absences[it].cycle_time();
        let (stopping, costly): (Vec<_>, Vec<_>) = all.partition(|it| cycle_time(it) == i64::MAX);
        let costly = costly
            .into_iter()
            .filter(|it| cycle_time(it) > self.team.cycle_time());
        [
            stopping,
            Vec::from_iter(costly.rev().max_by_key(cycle_time)),
        ]
    }

    /// Returns whether all is proved.
    fn race_trainings(&mut self, end: f64) -> Result<bool> {
        let search = self.prober.search;
        let mut is_proved = self.race(Vec::new(), search.between(0.5, end))?.1;
        for (threats, share) in self.threats().into_iter().zip([0.7, 1.0]) {
            if !threats.is_empty() {
                let (helps, is_settled) = self.race(threats, search.between(share, end))?;
                is_proved &= is_settled;
                if helps {
                    break;
                }
            }
        }
        Ok(is_proved && self.team.is_settled() && self.absences.iter().all(Case::is_settled))
    }

    /// With no absences, for the team as it is. Returns whether a training helps, and whether that is
    /// proved to be the best.
    fn race(&mut self, against: Vec<usize>, end: f64) -> Result<(bool, bool)> {
        let place = self.races.iter().position(|race| race.against == against);
        let place = place.unwrap_or(self.races.len());
        let mut bases: Vec<&mut Case> = (self.absences.iter_mut().enumerate())
            .filter_map(|(it, case)| against.contains(&it).then_some(case))
            .collect();
        bases.extend(against.is_empty().then_some(&mut self.team));
        if place == self.races.len() {
            if self.prober.search.is_halted() {
                return Ok((false, false));
            }
            self.races
                .push(Race::new(self.prober.line, against, &bases));
        }
        let race = &mut self.races[place];
        let is_settled = race.run(&self.prober, &mut bases, end)?;
        let to_beat = bases.iter().map(|it| it.cycle_time()).min().unwrap_or(0);
        Ok((race.winner(to_beat).is_some(), is_settled))
    }

    fn result(&self, run: Option<Run>) -> Fragility {
        let line = self.prober.line;
        let mut rows: Vec<Balance> = self.absences.iter().filter_map(Case::row).collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.plan.cycle_time));
        rows.splice(..0, self.team.row());
        let without_plan = |is_proved: bool| {
            let cases = self.absences.iter();
            let cases = cases.filter(|it| it.best.is_none() && it.is_settled() == is_proved);
            cases.filter_map(|it| it.absent.clone()).collect()
        };
        let winner = |against: &Vec<usize>| {
            let race = self.races.iter().find(|race| race.against == *against)?;
            let base = against.first().map_or(&self.team, |&it| &self.absences[it]);
            race.winner(base.cycle_time())
        };
        let threats = self.threats().into_iter().filter(|it| !it.is_empty());
        let cover = threats.into_iter().find_map(|it| winner(&it));
        let sole_skill = |task: &crate::line::Task| {
            let mut able = line.present().filter(|worker| worker.can_do(task));
            let worker = able.next().filter(|_| able.next().is_none())?;
            Some(Skill {
                worker: worker.name.clone(),
                task: task.id.clone(),
            })
        };
        Fragility {
            rows,
            indispensable: without_plan(true),
            undecided: without_plan(false),
            sole_skills: line.tasks.iter().filter_map(sole_skill).collect(),
            trainings: winner(&Vec::new()).into_iter().chain(cover).collect(),
            run,
        }
    }
}
