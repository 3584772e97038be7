//! The way from a result's file to the line that it was made for.

use std::path::{Component, Path, PathBuf};

use serde::Deserialize;

use super::{Example, decode, json, read_bytes};

/// What the screens put between the line's name and the ending of a result's file.
const SUFFIXES: [&str; 8] = [
    "-plan",
    "-staffing",
    "-moves",
    "-crossing",
    "-risks",
    "-fragility",
    "-simulation",
    "-sequence",
];
const LINE_EXTENSIONS: [&str; 8] = ["json", "xlsx", "ods", "xls", "csv", "tsv", "alb", "IN2"];

/// How a result at one path refers to a line at another, or to an example. It is relative, so that
/// the two can be moved together and the file tells nothing of the folders above them.
pub(super) fn reference(result: &Path, line: &Path) -> Option<String> {
    if let Some(example) = Example::at(line) {
        return Some(example.name.into());
    }
    let line = line.canonicalize().ok().filter(|line| line.is_file())?;
    let folder = std::path::absolute(result).ok()?;
    let folder = folder.parent()?.canonicalize().ok()?;
    let pairs = folder.components().zip(line.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let steps = up.chain(line.components().skip(shared));
    let steps: Option<Vec<&str>> = steps.map(|step| step.as_os_str().to_str()).collect();
    steps.filter(|_| shared > 0).map(|steps| steps.join("/"))
}

/// The file or the example that the result names; or else `X.json`, `X.xlsx` … for `X-plan.json`.
pub(crate) fn line_of_result(result: &Path) -> Option<PathBuf> {
    #[derive(Deserialize)]
    struct Head {
        line: Option<String>,
    }
    let text = decode::text(&read_bytes(result).ok()?).ok()?.0;
    let named = json::parse::<Head>(&text).ok().and_then(|head| head.line);
    let stem = result.file_stem()?.to_str()?;
    let stem = SUFFIXES
        .iter()
        .find_map(|it| Some(&stem[..stem.rfind(it)?]));
    let beside = stem
        .into_iter()
        .flat_map(|stem| LINE_EXTENSIONS.map(|extension| format!("{stem}.{extension}")));
    let mut names = (named.into_iter())
        .chain(beside)
        .chain(stem.map(String::from));
    names.find_map(|name| {
        let file = result.parent()?.join(&name);
        match Example::at(Path::new(&name)) {
            _ if file.is_file() => Some(file),
            example => example.map(|example| example.name.into()),
        }
    })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_result_finds_its_line() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::create_dir(path("plans")).unwrap();
        fs::write(path("fans.csv"), "").unwrap();
        let named = reference(&path("plans/monday.json"), &path("fans.csv"));
        assert_eq!(named.as_deref(), Some("../fans.csv"));
        for (name, text, expected) in [
            (
                "plans/monday.json",
                r#"{"line": "../fans.csv"}"#,
                Some(path("plans/../fans.csv")),
            ),
            ("a.json", r#"{"line": "kara10"}"#, Some("kara10".into())),
            ("fans-plan-2.json", "{}", Some(path("fans.csv"))),
            (
                "fans-plan.json",
                r#"{"line": "gone"}"#,
                Some(path("fans.csv")),
            ),
            ("e-bike-plan.json", "{}", Some("e-bike".into())),
            ("fans-fragility.json", "{}", Some(path("fans.csv"))),
            ("pumps-plan.json", "{}", None),
        ] {
            fs::write(path(name), text).unwrap();
            assert_eq!(line_of_result(&path(name)), expected, "{name}");
        }
    }
}
