//! A line with workers: who stands where, together with the tasks. On a straight line with one model,
//! this is the literature's ALWABP.
//!
//! | Tactic | Finds plans | Proves |
//! |---|---|---|
//! | [`beam`] | yes | by mean times and skills alone, which every other rule only makes harder |
//! | [`anneal`] | yes, and improves the later goals | no |
//! | [`super::exhaustive`] | yes | under all rules, for up to 64 tasks |

mod anneal;
mod beam;
mod drafts;
mod gaps;
mod judge;
mod layer;
mod loads;
mod rates;

use self::anneal::{Aim, Anneal};
use self::beam::{Beam, Ends, Pass};
use super::assignment::Assignment;
use super::state::State;
use super::{OneSided, later_goals};
use crate::balance::LoadRule;
use crate::balance::goals::{Best, Probe, Tactic, Verdict};
use crate::balance::masks::MOST_TASKS;
use crate::balance::problem::Problem;
use crate::balance::score::Score;
use crate::balance::station::Team;
use crate::search::{Flow, Halt, Searcher};

// The shares of the tactics, beside 1 for each beam search that seeks plans.
const BOUND_SHARE: f64 = 0.15;
const SMALL_BOUND_SHARE: f64 = 2.0;
const ANNEAL_SHARE: f64 = 0.3;
const EXHAUSTIVE_SHARE: f64 = 0.3;
/// Up to so many tasks, the bound is likely to end in a proof.
const SMALL_LINE: usize = 40;

/// An anneal has so many moves for each task at no effort, and doubles them up to so many times.
const MOVES_PER_TASK: u64 = 40;
const MOST_DOUBLINGS: u32 = 9;
/// A plan from the beam search lacks little, so its anneal is shorter by so many doublings, and cooler.
const FINISHING: (u32, f64) = (2, 0.3);
/// The widest beam that seeks few moves, as an effort.
const MOST_REBALANCE_EFFORT: u32 = 12;

#[derive(Debug, Clone, Copy)]
pub(in crate::balance) enum Kind {
    Beam(Ends),
    Bound,
    Anneal,
}

#[derive(Clone, Copy)]
pub(super) struct People<'a> {
    problem: &'a Problem<'a>,
    team: &'a Team,
    /// What a unit of each worker's time is worth: see [`rates::prices`].
    prices: &'a [f32],
}

impl<'a> People<'a> {
    pub fn of(balancer: &'a OneSided<'a>) -> Option<Self> {
        let problem = balancer.problem;
        let team = problem.team()?;
        let prices = balancer.prices.get_or_init(|| rates::prices(problem, team));
        Some(Self {
            problem,
            team,
            prices,
        })
    }

    /// Whether mean times and skills alone decide what a station may hold.
    fn is_plain(self) -> bool {
        let problem = self.problem;
        let is_mean = problem.models == 1 || problem.load_rule() == LoadRule::Average;
        is_mean && problem.station_model.is_additive && problem.rules().names().count() == 1
    }

    fn directions(self) -> &'static [Ends] {
        if self.problem.is_u() {
            &[Ends::Both]
        } else if self.problem.rules().properties.numbered_stations > 0
            || self.problem.limits_moves()
        {
            &[Ends::Front]
        } else {
            &[Ends::Front, Ends::Back, Ends::Either]
        }
    }

    pub fn tactics(self) -> Vec<Tactic<super::Kind>> {
        let tactic = |kind, stage, share| Tactic {
            kind,
            stage,
            share,
            raises_bound: false,
        };
        let own = |kind, stage, share| tactic(super::Kind::People(kind), stage, share);
        let beams = self
            .directions()
            .iter()
            .map(|&ends| own(Kind::Beam(ends), "beam search", 1.0));
        let mut tactics: Vec<_> = beams.collect();
        let is_plain = self.is_plain() && !self.problem.limits_moves();
        let is_small = is_plain && self.problem.tasks() <= SMALL_LINE;
        tactics.push(Tactic {
            raises_bound: true,
            ..own(
                Kind::Bound,
                "raising the bound",
                if is_small {
                    SMALL_BOUND_SHARE
                } else {
                    BOUND_SHARE
                },
            )
        });
        if !is_plain {
            tactics.push(own(Kind::Anneal, "annealing overload away", ANNEAL_SHARE));
            if self.problem.tasks() <= MOST_TASKS {
                tactics.push(tactic(
                    super::Kind::Exhaustive,
                    "branch and bound",
                    EXHAUSTIVE_SHARE,
                ));
            }
        }
        tactics
    }

    /// The narrowest of beams. Like any first plan, it is made whatever the budget.
    pub fn greedy(self, cycle_time: i64, searcher: &mut Searcher) -> Option<Assignment> {
        let probe = Probe {
            cycle_time,
            operators: self.problem.most_operators(cycle_time),
            effort: 0,
            hint: None,
            wanted: &|| true,
        };
        let found = self.directions().iter().find_map(|&ends| {
            match Beam::new(self, Pass::first(ends), &probe, searcher).run(searcher) {
                Ok(Verdict::Found(plan)) => {
                    Some(State::new(self.problem, cycle_time, &plan)).filter(State::is_feasible)
                }
                _ => None,
            }
        });
        found
            .map(|state| state.assignment())
            .filter(|plan| plan.moved(self.problem) <= self.problem.most_moves)
    }

    pub fn probe(
        self,
        kind: Kind,
        probe: &Probe<Assignment>,
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let pass = match kind {
            Kind::Beam(ends) => Pass::seeking(ends, self.problem.limits_moves(), searcher),
            Kind::Bound if self.problem.is_u() => Pass::proving(Ends::Both),
            Kind::Bound => {
                Pass::proving([Ends::Front, Ends::Back, Ends::Either][searcher.below(3)])
            }
            Kind::Anneal => {
                let draft = self.draft(
                    probe.operators,
                    probe.hint,
                    self.problem.limits_moves(),
                    searcher,
                );
                return self.repair(&draft, probe, (0, 1.0), searcher);
            }
        };
        let plan = match Beam::new(self, pass, probe, searcher).run(searcher)? {
            Verdict::Found(plan) => plan,
            verdict => return Ok(verdict),
        };
        Ok(
            match (self.repair(&plan, probe, FINISHING, searcher)?, kind) {
                // Mean times allow a plan, so they can tell no more here.
                (Verdict::Unknown, Kind::Bound) => Verdict::Exhausted,
                (verdict, _) => verdict,
            },
        )
    }

    /// A feasible plan passes at once.
    fn repair(
        self,
        draft: &Assignment,
        probe: &Probe<Assignment>,
        (saving, heat): (u32, f64),
        searcher: &mut Searcher,
    ) -> Flow<Verdict<Assignment>> {
        let limits = Score {
            moved: self.problem.most_moves,
            ..Score::default()
        };
        let anneal = Anneal {
            aim: Aim::AnyPlan,
            limits,
            moves: self.moves(probe.effort.saturating_sub(saving)),
            heat,
        };
        let mut found = None;
        let state = State::new(self.problem, probe.cycle_time, draft);
        anneal.run(state, searcher, &mut |feasible, _| {
            found = feasible.map(State::assignment);
            Ok(found.is_none() && (probe.wanted)())
        })?;
        Ok(found.map_or(Verdict::Unknown, Verdict::Found))
    }

    fn moves(self, doublings: u32) -> u64 {
        (self.problem.tasks() as u64 * MOVES_PER_TASK) << doublings.min(MOST_DOUBLINGS)
    }

    /// Improves the later goals. Returns `Ok` only with a proof.
    pub fn pursue(self, best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
        let problem = self.problem;
        for round in 0.. {
            let (record, _) = best.get().ok_or(Halt)?;
            if later_goals::meets_bounds(problem, record) {
                break;
            }
            for aim in Aim::open(problem, record) {
                self.improve(aim, round, best, searcher)?;
            }
            if searcher.index == 0 && later_goals::prove(best, round, searcher)? {
                break;
            }
        }
        Ok(())
    }

    /// Where stations are full, few plans are feasible, and no short way leads from one to another. So
    /// an anneal also starts from a new plan of the beam search, or from the old plan.
    fn improve(self, aim: Aim, round: u32, best: &Best<OneSided>, searcher: &mut Searcher) -> Flow {
        let (record, mut start) = best.get().ok_or(Halt)?;
        let Score {
            cycle_time,
            operators,
            ..
        } = record;
        let keeps_tasks = aim == Aim::Moves;
        match (round as usize + searcher.index) % 3 {
            0 => {}
            1 if keeps_tasks => start = self.draft(operators, None, true, searcher),
            _ => {
                let probe = Probe {
                    cycle_time,
                    operators,
                    effort: round.min(MOST_REBALANCE_EFFORT),
                    hint: Some(&start),
                    wanted: &|| true,
                };
                let pass = Pass::seeking(
                    self.directions()[0],
                    self.problem.old_plan.is_some(),
                    searcher,
                );
                if let Verdict::Found(plan) =
                    Beam::new(self, pass, &probe, searcher).run(searcher)?
                {
                    start = plan;
                }
            }
        }
        let anneal = Anneal {
            aim,
            limits: record,
            moves: self.moves(round),
            heat: searcher.uniform(),
        };
        let mut scorer = super::IdleTable::default();
        anneal.run(
            State::new(self.problem, cycle_time, &start),
            searcher,
            &mut |feasible, searcher| {
                if let Some(state) = feasible {
                    scorer.rebuild(state);
                    best.offer_scored(scorer.score(state), || state.assignment());
                }
                searcher.spend(0).map(|()| true)
            },
        )?;
        searcher.step(best.sample(aim.stage(), None))
    }
}
