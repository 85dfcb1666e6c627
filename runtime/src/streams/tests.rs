use prolift_frontend::syntax::Input as _;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn written(text: &str, encoding: Encoding, newline: Newline) -> Vec<u8> {
    let mut streams = Streams::standard();
    let id = streams.add(Stream::new(Device::memory(Vec::new()), Mode::Write));
    (streams[id].encoding, streams[id].newline) = (encoding, newline);
    streams.write_text(id, text).unwrap();
    streams[id].flush().unwrap();
    streams.remove(id).unwrap().device.into_bytes()
}

fn reading(bytes: Vec<u8>, encoding: Encoding, newline: Newline) -> (Streams, StreamId) {
    let mut streams = Streams::standard();
    let id = streams.add(Stream::new(Device::memory(bytes), Mode::Read));
    (streams[id].encoding, streams[id].newline) = (encoding, newline);
    (streams, id)
}

fn rest(streams: &mut Streams, id: StreamId) -> String {
    let mut text = String::new();
    streams.input(id).unwrap().read_until(&mut text, usize::MAX, |_| false).unwrap();
    text
}

fn settings() -> impl Strategy<Value = (Encoding, Newline)> {
    let encodings = prop::sample::select(vec![Encoding::Utf8, Encoding::Utf16Be, Encoding::Utf16Le]);
    (encodings, prop::sample::select(vec![Newline::Posix, Newline::Dos]))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn text_reads_back_across_buffers(piece in "[a\n\té€😀]{1,9}", (encoding, newline) in settings()) {
        let text = piece.repeat(1000);
        let (mut streams, id) = reading(written(&text, encoding, newline), encoding, newline);
        prop_assert_eq!(rest(&mut streams, id), text);
    }

    #[test]
    fn a_scan_takes_what_single_reads_would(
        bytes in prop::collection::vec(prop::sample::select(b"a\r\n\xC3\xA9\xF0\x9F\xD8\xDC\0".to_vec()), 0..40),
        count in 0..40usize,
        (encoding, newline) in settings(),
    ) {
        let (mut single, id) = reading(bytes.clone(), encoding, newline);
        let taken: String = (0..count).filter_map(|_| single.input(id).unwrap().get_char().unwrap()).collect();
        let (mut scanned, _) = reading(bytes, encoding, newline);
        let mut scan = scanned.scan(id).unwrap();
        while scan.fill() {}
        prop_assert!(scan.text().starts_with(&taken));
        scan.finish(taken.len(), false).unwrap();
        prop_assert_eq!(scanned[id].position, single[id].position);
        prop_assert_eq!(rest(&mut scanned, id), rest(&mut single, id));
    }
}

#[test]
fn rolling_back_drops_new_streams_and_redirections() {
    let mut streams = Streams::standard();
    let mark = streams.mark();
    let id = streams.add(Stream::new(Device::Null, Mode::Write));
    streams.set_alias("user_error", id);
    streams.set_current(Direction::Output, id);
    assert!(streams.changed_since(&mark));
    streams.roll_back(&mark);
    assert!(!streams.changed_since(&mark) && !streams.is_open(id));
    assert_eq!(streams.aliased("user_error"), Some(StreamId::ERROR));
}
