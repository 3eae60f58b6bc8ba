//! A database's description, packed and as JSON.

use super::*;
use crate::engine::algebra::field::MAX_MODULUS;
use crate::files::text::decode;
use crate::network::served_database::DatabaseInfo;
use crate::table::{Table, TableFile};

fn table_with_holes() -> ServedDatabase {
    let text = format!("id,a,b\n{}", "x,1,\ny,,2\nz,3,4\n".repeat(3));
    let source = TableFile {
        keep: vec!["id".into()],
        ..TableFile::default()
    };
    let field = Field::new(MAX_MODULUS).unwrap();
    let table = Table::parse(
        decode(text.into()).unwrap(),
        &source,
        field,
        &Progress::default(),
    )
    .unwrap();
    ServedDatabase::new(table.database, Some(table.catalogue), table.kept.to_vec())
}

#[test]
fn a_client_that_does_not_ask_for_the_packed_form_gets_the_same_as_json() {
    let (server, _) = serve(table_with_holes().into());
    let (_, json) = status_and_body(call(
        &server.address,
        "GET /KEY/v1/info HTTP/1.1\r\nHOST\r\n\r\n",
        b"",
    ));
    assert!(json.contains(r#""missing":[1,4,7]"#), "{json}");
    let packed = connect(&[&server.address]).unwrap();
    assert_eq!(
        Some(packed.info()),
        DatabaseInfo::unpack(json.as_bytes()).as_ref()
    );
}

#[test]
fn a_description_that_is_cut_short_or_contradicts_itself_is_refused() {
    let mut info = table_with_holes().info;
    let packed = info.pack().unwrap();
    assert!(DatabaseInfo::unpack(&packed).is_some());
    for length in 0..packed.len() - 2 {
        assert_eq!(DatabaseInfo::unpack(&packed[..length]), None, "{length}");
    }
    info.published[0].cells.push("one more");
    assert_eq!(DatabaseInfo::unpack(&info.pack().unwrap()), None);
}
