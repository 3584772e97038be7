//! The settings of the Solve screen: what each shows and means, and how it is changed.

use std::time::Duration;

use super::goal::Goal;
use super::setup::{Opening, Setup};
use crate::balance::{LoadRule, Options, Smoothing, simulation};
use crate::error::{Error, Result, refuse};
use crate::line::text::{Keyword, approximate, decimal, excerpt, listing};
use crate::line::{Line, Share, Time};
use crate::search::{DEFAULT_TIME_LIMIT, MethodInfo, Parameter, Settings};
use crate::sequence::level::Weights;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::tui) enum Field {
    Goal,
    Method,
    Speed,
    Parameter(&'static Parameter),
    Operators,
    Layout,
    LoadRule,
    Smoothing,
    Sequence,
    MaxRun,
    MaxMoves,
    Opening,
    Demand,
    CycleTime,
    Variation,
    Risk,
    Cycles,
    Shifts,
    Weights,
    Objective,
    Window,
    Walk,
    TimeLimit,
    Evaluations,
    Seed,
    Threads,
    Memory,
}

/// The choice before or after this one, the first following the last.
pub(in crate::tui) fn neighbour<T: Copy + PartialEq>(choices: &[T], current: T, on: bool) -> T {
    let place = choices
        .iter()
        .position(|&choice| choice == current)
        .unwrap_or(0);
    choices[(place + if on { 1 } else { choices.len() - 1 }) % choices.len()]
}

/// The next round value above or below: steps of 0.05 for a chance, finer near 1;
/// else 1, 2, 3, 5, 10 …
fn next_round(value: f64, [least, most]: [f64; 2], whole: bool, up: bool) -> f64 {
    let mut steps: Vec<f64> = if most <= 1.0 {
        (0..20)
            .map(|step| f64::from(step) / 20.0)
            .chain([0.97, 0.98, 0.99, 0.995, 0.999])
            .collect()
    } else {
        (-6..10)
            .flat_map(|power| {
                [1, 2, 3, 5].map(|digit| format!("{digit}e{power}").parse().unwrap_or(0.0))
            })
            .collect()
    };
    steps.retain(|&step| least < step && step < most && (!whole || step.fract() == 0.0));
    if up {
        steps.into_iter().find(|&step| step > value).unwrap_or(most)
    } else {
        steps
            .into_iter()
            .rfind(|&step| step < value)
            .unwrap_or(least)
    }
}

pub(in crate::tui) fn number<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.trim().replace(',', ".").parse().map_err(|_| {
        Error::input(format!(
            "\"{}\" is not a number of the right kind",
            excerpt(text)
        ))
    })
}

fn within(text: &str, least: f64, most: f64) -> Result<f64> {
    match number(text)? {
        value if (least..=most).contains(&value) => Ok(value),
        _ => refuse!("write a number from {least} to {most}"),
    }
}

impl Setup {
    pub fn fields(&self, line: &Line) -> Vec<Field> {
        use Field::{
            CycleTime, Demand, Layout, LoadRule, MaxMoves, MaxRun, Objective, Opening, Operators,
            Sequence, Smoothing, Walk, Weights, Window,
        };
        let of_goal: &[Field] = match self.goal {
            Goal::Operators => &[
                CycleTime, Demand, Layout, LoadRule, Smoothing, Sequence, MaxRun,
            ],
            Goal::Rebalance => &[
                CycleTime, MaxMoves, Opening, Demand, Layout, LoadRule, Smoothing, Sequence, MaxRun,
            ],
            Goal::Cycle => &[Demand, Layout, LoadRule, Smoothing, Sequence, MaxRun],
            Goal::Staffing | Goal::Fragility => &[Demand, Layout, LoadRule, Sequence, MaxRun],
            Goal::Crossing => &[CycleTime, Demand, LoadRule, Sequence, MaxRun],
            Goal::Moves => &[MaxMoves, Opening, Demand, LoadRule, Sequence, MaxRun],
            Goal::Risks => &[
                Field::Variation,
                CycleTime,
                Demand,
                Layout,
                LoadRule,
                Sequence,
                MaxRun,
            ],
            Goal::Simulate => &[Field::Variation, Field::Cycles, Field::Shifts],
            Goal::Level => &[Demand, Weights],
            Goal::Stoppage => &[Demand, CycleTime, Objective, Window, Walk],
            Goal::Resequence if self.window.is_some() => {
                &[Demand, CycleTime, Window, Walk, Objective]
            }
            Goal::Resequence => &[Demand, CycleTime, Window],
        };
        let parameters = self.method(line).parameters.iter().map(Field::Parameter);
        let is_of_use =
            |field: &Field| *field != MaxRun || line.models.len() > 1 || self.max_run.is_some();
        let keeps_a_risk = of_goal.contains(&LoadRule) && self.goal != Goal::Risks;
        let is_set = self.variation.or(self.risk).is_some();
        let of_variation: &[Field] = if keeps_a_risk && (is_set || self.times_vary(line)) {
            &[Field::Risk, Field::Variation]
        } else {
            &[]
        };
        let budget: &[Field] = match self.goal {
            Goal::Simulate => &[Field::Seed, Field::Threads],
            _ => &[
                Field::TimeLimit,
                Field::Evaluations,
                Field::Seed,
                Field::Threads,
                Field::Memory,
            ],
        };
        // The head count is a part of its question, so it stands next to it.
        std::iter::once(Field::Goal)
            .chain((self.goal == Goal::Cycle).then_some(Operators))
            .chain([Field::Method, Field::Speed])
            .chain(parameters)
            .chain(of_variation.iter().copied())
            .chain(of_goal.iter().copied().filter(is_of_use))
            .chain(budget.iter().copied())
            .collect()
    }

    fn smoothing_on(&self, line: &Line) -> Smoothing {
        Options {
            load_rule: self.load_rule,
            smoothing: self.smoothing,
            ..Options::default()
        }
        .smoothing_on(self.layout.unwrap_or(line.layout))
    }
}

impl Field {
    pub fn label(self) -> &'static str {
        match self {
            Self::Goal => "Goal",
            Self::Method => "Method",
            Self::Speed => "Speed",
            Self::Parameter(parameter) => parameter.name,
            Self::Operators => "Operators",
            Self::Layout => "Layout",
            Self::LoadRule => "Load rule",
            Self::Smoothing => "Smooth",
            Self::Sequence => "Sequence",
            Self::MaxRun => "Max run",
            Self::MaxMoves => "Max moves",
            Self::Opening => "New stations",
            Self::Demand => "Demand",
            Self::CycleTime => "Cycle time",
            Self::Variation => "Variation",
            Self::Risk => "Risk",
            Self::Cycles => "Cycles",
            Self::Shifts => "Shifts",
            Self::Weights => "Weights",
            Self::Objective => "Objective",
            Self::Window => "Window",
            Self::Walk => "Walk",
            Self::TimeLimit => "Time limit",
            Self::Evaluations => "Evaluations",
            Self::Memory => "Memory",
            Self::Seed => "Seed",
            Self::Threads => "Threads",
        }
    }

    /// Whether a change takes effect at once in the search that `running` started.
    pub fn is_live(self, setup: &Setup, running: &Setup) -> bool {
        match self {
            Self::Parameter(it) => it.delay.is_none() && running.is_same_search(setup),
            _ => self == Self::Speed,
        }
    }

    /// As [`Self::value`], but a cycle time that nobody typed here is as a person would give it.
    pub fn shown(self, setup: &Setup, line: &Line) -> String {
        match line.cycle_time() {
            Ok(time) if self == Self::CycleTime && setup.cycle_time.is_none() => {
                approximate(time.to_f64())
            }
            _ => self.value(setup, line),
        }
    }

    /// `line` is the line with this run's changes.
    pub fn value(self, setup: &Setup, line: &Line) -> String {
        let time = |time: Option<Time>| time.map(|time| time.to_string()).unwrap_or_default();
        let share = |share: Option<Share>| share.map(|it| it.to_string()).unwrap_or_default();
        let limit = |most: Option<usize>| most.map(|most| most.to_string()).unwrap_or_default();
        match self {
            Self::Goal => setup.goal.to_string(),
            Self::Method => setup.method(line).method.to_string(),
            Self::Speed => setup.speed.to_string(),
            Self::Parameter(parameter) => decimal(parameter.value(&setup.settings), 6),
            Self::Operators => setup.operators.to_string(),
            Self::Layout => line.layout.to_string(),
            Self::LoadRule => setup.load_rule.to_string(),
            Self::Smoothing => setup.smoothing_on(line).to_string(),
            Self::Sequence => setup.sequence.clone().unwrap_or_default(),
            Self::MaxRun => limit(setup.max_run),
            Self::MaxMoves => limit(setup.max_moves),
            Self::Opening => setup.opening.to_string(),
            Self::Demand => line
                .models
                .iter()
                .map(|model| model.demand.to_string())
                .collect::<Vec<_>>()
                .join(","),
            Self::CycleTime => time(line.cycle_time().ok()),
            Self::Variation => share(line.variation),
            Self::Risk => share(line.risk),
            Self::Cycles => setup.cycles.unwrap_or(line.total_demand()).to_string(),
            Self::Shifts => setup.shifts.unwrap_or(simulation::USUAL_SHIFTS).to_string(),
            Self::Weights => setup.weights.to_string(),
            Self::Objective => setup.objective.to_string(),
            Self::Window => time(setup.window),
            Self::Walk => time(setup.walk),
            Self::TimeLimit => setup
                .settings
                .effective_time_limit()
                .map(|limit| decimal(limit.as_secs_f64(), 3))
                .unwrap_or_default(),
            Self::Evaluations => setup
                .settings
                .evaluations
                .map(|most| most.to_string())
                .unwrap_or_default(),
            Self::Memory => (setup.settings.memory >> 20).to_string(),
            Self::Seed => setup.settings.seed.to_string(),
            Self::Threads => setup.settings.effective_threads().to_string(),
        }
    }

    pub fn explanation(self, setup: &Setup, line: &Line) -> String {
        match self {
            Self::Goal => setup.goal.explanation(),
            Self::Method => setup.method(line).summary,
            Self::Speed => {
                "Slow motion: crawl, slow, watch, brisk or full. \
                 Rests do not use up the time limit."
            }
            Self::Parameter(parameter) => {
                let delay = parameter.delay.map(|when| format!(" It acts {when}."));
                let (meaning, range) = (parameter.explanation, parameter.range());
                return format!("{meaning} From {range}.{}", delay.unwrap_or_default());
            }
            Self::Operators => "The head count, from 1.",
            Self::Layout => "u, straight, two-sided or two-sided-u; for this run only.",
            Self::LoadRule => match setup.load_rule {
                LoadRule::AnyOrder => "Every station fits its work whatever order is launched.",
                LoadRule::Average => {
                    "A station need only fit its mean work. \
                     Fewer operators, but the line may stop."
                }
                _ => "Every station fits its work in every cycle of the chosen order.",
            },
            Self::Smoothing => match setup.smoothing_on(line) {
                Smoothing::Z => {
                    "Z is the operators plus the unevenness of idle time; lower is smoother."
                }
                Smoothing::Adw => "ADW sums how far each load lies from the mean load.",
                Smoothing::MaxIdle => "Keep the longest idle time short.",
                Smoothing::None => "Stop as soon as the first goal is met.",
            },
            Self::Sequence => {
                "An order to keep: level, or one such as A,B,A. Empty leaves it to the search."
            }
            Self::MaxRun => "The most units of one model in a row. Empty sets no limit.",
            Self::MaxMoves => "The most tasks that may change station. Empty sets no limit.",
            Self::Opening => match setup.opening {
                Opening::Anywhere => {
                    "Stations open and close anywhere; the others stay what they are."
                }
                Opening::AtEnd => {
                    "Stations keep their numbers, so they open and close only at the end."
                }
            },
            Self::Demand => {
                return format!(
                    "Units of {}; or a change such as +15%. Empty is the line's own.",
                    listing(line.models.iter().map(|m| &m.name))
                );
            }
            Self::CycleTime
                if setup.goal == Goal::Rebalance && setup.from.is_none() && line.pace.is_none() =>
            {
                "The takt, for this run only. Empty seeks the shortest cycle for today's operators."
            }
            Self::CycleTime => "The takt, for this run only. Empty is the line's own.",
            Self::Variation => {
                "Standard deviation ÷ time, such as 10%, for tasks with no deviation. Empty is the line's own."
            }
            Self::Risk => {
                "The accepted chance that a station overruns in a cycle, such as 5%. Empty is the line's own."
            }
            Self::Cycles => "The cycles of a shift. Empty is the demand.",
            Self::Shifts => "How many shifts to run.",
            Self::Weights => {
                "What usage variation and a changeover each cost: \
                 1,1 or 1,14.27 or 1,42.81 or 3,14.27 or normalised."
            }
            Self::Objective => "Keep low: stoppage, utility-work or workload-deviation.",
            Self::Window if setup.goal == Goal::Resequence => {
                "A time here turns a straight plan into a moving conveyor."
            }
            Self::Window => "One window for all stations. Empty keeps their own.",
            Self::Walk => "One walk time for all stations. Empty keeps their own.",
            Self::TimeLimit => {
                "Seconds to search, from 0.01; a proof ends it sooner. \
                 Until you set it, so does a long time without progress."
            }
            Self::Evaluations => {
                "Candidates to try, in place of the usual time limit. \
                 On one thread, a run then repeats exactly."
            }
            Self::Memory => "The cap on the search's tables, in MB.",
            Self::Seed => "Another whole number gives other random choices.",
            Self::Threads => "Cores that the method auto uses, 1 to 256.",
        }
        .into()
    }

    /// Takes a typed value. `line` is the line as it is being edited.
    pub fn set(self, setup: &mut Setup, line: &Line, text: &str) -> Result<()> {
        let given = Some(text.trim()).filter(|text| !text.is_empty());
        let time = || given.map(Time::parse_typed).transpose();
        let limit = |least: f64| {
            let whole = |text| within(text, least, 1e6).and_then(|_| number(text));
            given.map(whole).transpose()
        };
        match self {
            Self::Goal => setup.aim(text.parse()?),
            Self::Method => setup.choose(
                MethodInfo::chosen(
                    setup.methods(line),
                    &Settings {
                        method: text.parse()?,
                        ..Settings::default()
                    },
                )?
                .method,
            ),
            Self::Speed => setup.speed = text.parse()?,
            Self::Parameter(parameter) => setup.settings.set_parameter(
                parameter.name,
                parameter.check(given.map_or(Ok(parameter.default), number)?)?,
            ),
            Self::Operators => setup.operators = within(text, 1.0, 1e6)? as usize,
            Self::Layout => {
                setup.layout = Some(text.parse()?).filter(|&layout| layout != line.layout);
            }
            Self::LoadRule if text.parse::<LoadRule>()? == LoadRule::None => {
                refuse!("choose from every-cycle, any-order, average")
            }
            Self::LoadRule => setup.load_rule = text.parse()?,
            Self::Smoothing => setup.smoothing = given.map(str::parse).transpose()?,
            Self::Sequence => setup.sequence = given.map(String::from),
            Self::MaxRun => setup.max_run = limit(1.0)?,
            Self::MaxMoves => setup.max_moves = limit(0.0)?,
            Self::Opening => setup.opening = text.parse()?,
            Self::Demand => {
                // A change such as +15% is kept as the units that it comes to,
                // or it would apply again to its own result.
                let mut changed = setup.outline(line);
                if let Some(demand) = given {
                    changed.set_demand(demand)?;
                }
                setup.demand = given.map(|_| Self::Demand.value(setup, &changed));
            }
            Self::CycleTime => setup.cycle_time = time()?,
            Self::Variation => setup.variation = given.map(Share::parse_variation).transpose()?,
            Self::Risk => setup.risk = given.map(Share::parse_risk).transpose()?,
            Self::Cycles => setup.cycles = given.map(number).transpose()?,
            Self::Shifts => setup.shifts = given.map(number).transpose()?,
            Self::Weights => setup.weights = text.parse()?,
            Self::Objective => setup.objective = text.parse()?,
            Self::Window => setup.window = time()?,
            Self::Walk => setup.walk = time()?,
            Self::TimeLimit => {
                setup.settings.time_limit = given
                    .map(|text| within(text, 0.01, 1e6))
                    .transpose()?
                    .map(Duration::from_secs_f64);
            }
            Self::Evaluations => setup.settings.evaluations = given.map(number).transpose()?,
            Self::Memory => {
                setup.settings.memory = (within(text, 1.0, 1e6)? as usize).saturating_mul(1 << 20);
            }
            Self::Seed => setup.settings.seed = number(text)?,
            Self::Threads => setup.settings.threads = Some(within(text, 1.0, 256.0)? as usize),
        }
        Ok(())
    }

    /// The next value up or down, as text; `None` for a field that can only be typed.
    pub fn nudged(self, setup: &Setup, line: &Line, up: bool) -> Option<String> {
        fn next<K: Keyword>(current: K, up: bool) -> String {
            neighbour(K::ALL, current, up).word().into()
        }
        let counted = |count: u64, least: u64| {
            if up {
                count.saturating_add(1)
            } else {
                count.saturating_sub(1).max(least)
            }
            .to_string()
        };
        // Below the least limit comes none.
        let limit = |most: Option<usize>, least: u64| match most {
            None if up => least.to_string(),
            Some(most) if up || most as u64 > least => counted(most as u64, least),
            _ => String::new(),
        };
        Some(match self {
            Self::Goal => neighbour(&setup.goals(line), setup.goal, up).to_string(),
            Self::Method => neighbour(
                &setup
                    .methods(line)
                    .iter()
                    .map(|info| info.method)
                    .collect::<Vec<_>>(),
                setup.method(line).method,
                up,
            )
            .to_string(),
            Self::Speed => Keyword::ALL
                .get((setup.speed as usize).wrapping_add_signed(if up { 1 } else { -1 }))
                .unwrap_or(&setup.speed)
                .to_string(),
            Self::Parameter(p) => {
                next_round(p.value(&setup.settings), [p.least, p.most], p.whole, up).to_string()
            }
            Self::Operators => counted(setup.operators as u64, 1),
            Self::Layout => next(setup.layout.unwrap_or(line.layout), up),
            Self::LoadRule => neighbour(&LoadRule::ALL[..3], setup.load_rule, up).to_string(),
            Self::Smoothing => next(setup.smoothing_on(line), up),
            Self::Weights => neighbour(&Weights::PRESETS, setup.weights, up).to_string(),
            Self::Objective => next(setup.objective, up),
            Self::TimeLimit => next_round(
                setup
                    .settings
                    .time_limit
                    .unwrap_or(DEFAULT_TIME_LIMIT)
                    .as_secs_f64(),
                [0.1, 1e6],
                false,
                up,
            )
            .to_string(),
            Self::Seed => counted(setup.settings.seed, 0),
            Self::Threads => counted(setup.settings.effective_threads() as u64, 1),
            Self::Sequence if setup.sequence.is_none() => Options::LEVEL.into(),
            Self::Sequence if setup.sequence.as_deref() == Some(Options::LEVEL) => String::new(),
            Self::MaxRun => limit(setup.max_run, 1),
            Self::MaxMoves => limit(setup.max_moves, 0),
            Self::Opening => next(setup.opening, up),
            Self::Sequence
            | Self::Demand
            | Self::CycleTime
            | Self::Variation
            | Self::Risk
            | Self::Cycles
            | Self::Shifts
            | Self::Window
            | Self::Walk
            | Self::Evaluations
            | Self::Memory => return None,
        })
    }
}
