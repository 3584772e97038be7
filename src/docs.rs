//! Keeps the tables in the docs that are made from the code up to date.
//! `TAKTLINE_UPDATE_DOCS=1 cargo test reference` rewrites them.

use std::path::Path;

const START: &str = "<!-- Made from the code from here on. -->\n";
/// Needed only where the page goes on.
const END: &str = "\n<!-- Made from the code up to here. -->\n";

/// Checks that the page has these rows between its marks.
pub(crate) fn assert_generated(page: &str, rows: &[String]) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
    let text = std::fs::read_to_string(&path).unwrap();
    let text = text.replace("\r\n", "\n");
    let (before, rest) = text.split_once(START).unwrap();
    let behind = rest.find(END).map_or("", |end| &rest[end..]);
    let expected = format!("{before}{START}{}\n{behind}", rows.join("\n"));
    if std::env::var_os("TAKTLINE_UPDATE_DOCS").is_some() {
        std::fs::write(path, expected).unwrap();
    } else {
        assert!(
            text == expected,
            "{page} is out of date; run the tests with TAKTLINE_UPDATE_DOCS=1"
        );
    }
}
