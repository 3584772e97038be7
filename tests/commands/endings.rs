//! Closed pipes, full disks and signals.
#![cfg(target_os = "linux")]

use std::process::{Command, Stdio};

use super::Folder;

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = folder
        .command("balance kara10")
        .stdout(writer)
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_result_that_cannot_be_saved_is_printed() {
    let folder = Folder::new();
    for (target, cause) in [
        ("/dev/full", "no space left"),
        ("/proc/plan.json", "cannot write /proc/plan.json"),
    ] {
        let reply = folder.run(&format!("balance kara10 -o {target}"));
        assert!(
            reply.status == 2 && reply.err.contains(cause) && reply.out.contains("\"stations\""),
            "{}",
            reply.err
        );
    }
    let output = folder
        .command("balance kara10")
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("cannot write the output")
    );
}

#[test]
fn a_signal_ends_the_search_with_its_best_result_saved() {
    let folder = Folder::new();
    folder.ok("generate --tasks 200 -o line.json");
    for signal in ["-INT", "-TERM", "-HUP"] {
        let mut child = folder
            .command("balance line.json --time-limit 600 -o plan.json")
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        // The handlers are in place before the solver's thread starts.
        while std::fs::read_dir(format!("/proc/{}/task", child.id()))
            .unwrap()
            .count()
            < 2
        {
            std::thread::yield_now();
        }
        Command::new("kill")
            .args([signal, &child.id().to_string()])
            .status()
            .unwrap();
        assert!(
            child.wait().unwrap().success() && folder.read("plan.json").contains("interrupted"),
            "{signal}"
        );
        folder.ok("check line.json plan.json");
    }
}
