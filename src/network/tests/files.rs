//! The log, and the list of local servers.

use std::fs;

use super::*;
use crate::network::local::PrivateFolder;
use crate::network::log::{LogWriter, ServerLog};
use crate::schemes::packed::delivery::Delivery;
use crate::schemes::packed::header::RunTag;

fn packed() -> Vec<u8> {
    let user = user("modified-grs", "2X1 + X2 + X3", 1);
    Delivery::all(&user, TAG).next().unwrap().pack()
}

#[test]
fn a_log_goes_on_after_a_kill_and_stops_at_its_limit() {
    let (folder, from) = (tempfile::tempdir().unwrap(), "127.0.0.1:1".parse().unwrap());
    let (path, info, query) = (folder.path().join("a.log"), &holding(1).info, packed());
    let mut log = LogWriter::open(&path, info).unwrap();
    log.packed(from, &query).unwrap();
    log.plain(from, "{\n\"field\": 5}").unwrap();
    log.packed(from, &query).unwrap();
    assert!(
        cfg!(windows) || LogWriter::open(&path, info).is_err(),
        "it is in use"
    );
    drop(log);
    let text = fs::read(&path).unwrap();
    fs::write(&path, &text[..text.len() - 9]).unwrap();
    let mut log = LogWriter::with_limit(&path, info, 1000).unwrap();
    let troubles: Vec<String> = (0..9)
        .filter_map(|_| log.packed(from, &query).err())
        .collect();
    assert!(troubles.len() == 1 && troubles[0].contains("log is full"));
    assert!(fs::metadata(&path).unwrap().len() <= 1000);
    let read = ServerLog::read(&path).unwrap();
    assert_eq!((read.plain_queries, read.cut_lines), (1, vec![4]));
    assert!(read.receipts.len() > 1 && read.receipts.iter().all(|it| it.bytes == query));
}

#[test]
fn only_a_log_is_read_or_added_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.log");
    let start = r#"{"plt_log":1,"field":5,"messages":4,"length":16,"digest":""}"#;
    for (text, cause) in [
        (r#"{"plt_log":2}"#.to_owned(), "format 2"),
        (format!("{start}\nhello"), "line 2 is damaged"),
        (
            format!("{start}\n{{\"time\":1,\"from\":\"\",\"packed\":\"AAAA\"}}"),
            "line 2 is damaged",
        ),
        (String::new(), "not a server's log"),
        ("a,b\n1,2\n".into(), "not a server's log"),
    ] {
        fs::write(&path, text).unwrap();
        let refusal = ServerLog::read(&path).err().unwrap().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert!(LogWriter::open(&path, &holding(1).info).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "a,b\n1,2\n");
}

#[cfg(unix)]
#[test]
fn a_folder_that_others_can_enter_is_not_trusted() {
    use std::os::unix::fs::PermissionsExt;

    let parent = tempfile::tempdir().unwrap();
    let folder = PrivateFolder::within(parent.path()).unwrap().file("");
    fs::set_permissions(folder, fs::Permissions::from_mode(0o777)).unwrap();
    assert!(PrivateFolder::within(parent.path()).is_err());
}
