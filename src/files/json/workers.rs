//! Workers as JSON objects.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::records::{ModelTimes, Resolver, time_or_times};
use super::values::{ByName, Capped, Part, Text};
use super::{share, without_nulls};
use crate::error::{Error, Result, refuse};
use crate::line::limits::TASKS;
use crate::line::text::excerpt;
use crate::line::{Model, Worker};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::files) struct RawWorker {
    name: Text,
    efficiency: Option<Part>,
    times: Option<ByName<ModelTimes, TASKS>>,
    #[serde(default)]
    cannot: Capped<Text, TASKS>,
    absent: Option<bool>,
    current: Option<Text>,
}

impl RawWorker {
    pub fn resolved(self, resolver: &mut Resolver) -> Result<Worker> {
        let mut worker = Worker {
            efficiency: self.efficiency.map(|it| it.0),
            cannot: self.cannot.strings().into_iter().collect(),
            absent: self.absent == Some(true),
            current: self.current.unwrap_or_default().0,
            ..Worker::new(self.name.0)
        };
        for (id, times) in self.times.into_iter().flat_map(|times| times.0) {
            let place = format!("worker {}, task {}", excerpt(&worker.name), excerpt(&id));
            let times = resolver
                .times(times)
                .map_err(|error: Error| error.at(&place))?;
            if worker.times.insert(id, times).is_some() {
                refuse!("{place}: there are two times; keep one");
            }
        }
        Ok(worker)
    }
}

pub(in crate::files) fn write(worker: &Worker, models: &[Model]) -> Value {
    // So that 9 stands before 10.
    let mut times = Vec::from_iter(&worker.times);
    times.sort_by_key(|(id, _)| id.len());
    let mut cannot = Vec::from_iter(&worker.cannot);
    cannot.sort_by_key(|id| id.len());
    let times = times
        .into_iter()
        .map(|(id, times)| (id.clone(), time_or_times(times, models)));
    without_nulls(json!({
        "name": worker.name,
        "efficiency": worker.efficiency.map(share),
        "times": Some(times.collect::<Map<_, _>>()).filter(|times| !times.is_empty()),
        "cannot": Some(cannot).filter(|ids| !ids.is_empty()),
        "absent": worker.absent.then_some(true),
        "current": Some(&worker.current).filter(|label| !label.is_empty()),
    }))
}
