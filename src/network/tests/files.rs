//! Tests of a server's log, and of the folder that lists the local servers.

use std::fs;

use super::*;
use crate::engine::packed::server_query::ServerQuery;
use crate::network::log::{LogWriter, ServerLog};

fn packed() -> Vec<u8> {
    let user = user("modified-grs", "2X1 + X2 + X3", 1);
    ServerQuery::all(&user, TAG).next().unwrap().pack()
}

#[test]
fn a_log_goes_on_after_a_kill_and_stops_at_its_limit() {
    let (folder, from) = (tempfile::tempdir().unwrap(), "127.0.0.1:1".parse().unwrap());
    let (path, info, query) = (folder.path().join("a.log"), &served(1).info, packed());
    let mut log = LogWriter::open(&path, info).unwrap();
    log.packed(from, &query).unwrap();
    log.plain(from, "{\n\"field\": 5}").unwrap();
    log.packed(from, &query).unwrap();
    assert!(LogWriter::open(&path, info).is_err(), "it is in use");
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
    assert_eq!((read.plain_queries, read.damaged_lines), (1, vec![4]));
    assert!(read.entries.len() > 1 && read.entries.iter().all(|it| it.bytes == query));
}

#[test]
fn only_a_log_is_read_or_added_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.log");
    for (text, cause) in [
        (r#"{"plt_log":2}"#.to_owned(), "format 2"),
        (String::new(), "not a server's log"),
        ("a,b\n1,2\n".into(), "not a server's log"),
    ] {
        fs::write(&path, text).unwrap();
        let refusal = ServerLog::read(&path).err().unwrap().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert!(LogWriter::open(&path, &served(1).info).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "a,b\n1,2\n");
}

#[test]
fn a_damaged_line_is_skipped_and_the_rest_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let (path, from) = (folder.path().join("a.log"), "127.0.0.1:1".parse().unwrap());
    let mut log = LogWriter::open(&path, &served(1).info).unwrap();
    log.packed(from, &packed()[..60]).unwrap();
    log.packed(from, &packed()).unwrap();
    drop(log);
    let text = fs::read_to_string(&path).unwrap();
    let [start, short, sound] = Vec::from_iter(text.lines().map(str::as_bytes))[..] else {
        panic!()
    };
    let lines: [&[u8]; 7] = [
        &start[..20],
        short,
        b"hello",
        b"\0\0\xff",
        b"{\"time\":1,\"from\":\"\"}",
        b"{\"time\":1,\"from\":\"\",\"packed\":\"!\"}",
        sound,
    ];
    fs::write(&path, lines.join(&b'\n')).unwrap();
    let read = ServerLog::read(&path).unwrap();
    assert_eq!(
        (read.entries.len(), read.damaged_lines),
        (1, vec![1, 2, 3, 4, 5, 6])
    );
}

#[cfg(unix)]
#[test]
fn a_log_that_others_could_read_becomes_its_owners_alone() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.log");
    fs::write(&path, "").unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o644)).unwrap();
    LogWriter::open(&path, &served(1).info).unwrap();
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_folder_that_others_can_enter_is_not_trusted() {
    use std::os::unix::fs::PermissionsExt;

    use crate::network::local::PrivateFolder;

    let parent = tempfile::tempdir().unwrap();
    let folder = PrivateFolder::within(parent.path()).unwrap().file("");
    fs::set_permissions(folder, fs::Permissions::from_mode(0o777)).unwrap();
    assert!(PrivateFolder::within(parent.path()).is_err());
}
