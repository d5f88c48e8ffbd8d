//! Files in and out.

use serde_json::json;

use super::Bench;

#[test]
fn any_encoding_is_read_whatever_the_file_is_called() {
    let bench = Bench::new();
    let pnml = |encoding: &str, name: &str| {
        format!("<?xml version='1.0' encoding='{encoding}'?>\r\n<pnml><net><place id='{name}'/></net></pnml>")
    };
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: String| text.encode_utf16().flat_map(to_bytes).collect();
    let single_bytes = |text: String| text.chars().map(|character| character as u8).collect();
    let files: [(Vec<u8>, &str); 5] = [
        (single_bytes(pnml("ISO-8859-1", "prêt")), "prêt"),
        (single_bytes(pnml("ISO-8859-15", "\u{a4}")), "€"),
        (utf16(u16::to_le_bytes, "\u{feff}".to_owned() + &pnml("UTF-16", "準備")), "準備"),
        (utf16(u16::to_be_bytes, pnml("UTF-16", "prêt")), "prêt"),
        (utf16(u16::to_le_bytes, "\u{feff}pl prêt\r\n".to_owned()), "prêt"),
    ];
    for (bytes, name) in files {
        bench.write("model.txt", bytes);
        bench.expect("analyze model.txt", json!({"bounds": {name: 0}}));
    }
}

#[cfg(unix)]
#[test]
fn a_net_can_come_through_a_pipe() {
    let finished = Bench::new().run("analyze /dev/stdin", "tr t p -> q\npl p (2)");
    assert!(finished.stdout.contains("markings      3\n"), "{}", finished.stderr);
}

#[test]
fn a_bad_file_is_status_1_and_bad_usage_status_2() {
    let bench = Bench::new();
    bench.write("bad.net", "net bad\ntr t p q\n");
    bench.write("empty.net", "");
    bench.expect_failure("analyze bad.net", 1, "bad.net:2: expected `->`");
    bench.expect_failure("simulate empty.net", 1, "empty.net:1: there is no net");
    bench.expect_failure("analyze absent.net", 1, "cannot read absent.net");
    bench.expect_failure("analyze mutex.net --marking lok=1", 2, "did you mean `lock`?");
    bench.expect_failure("analyze mutex.net --marking 1,0", 2, "all 7 places");
    bench.expect_failure("analyze mutex.net -o graph.png", 2, ".svg, .dot, .pnml or .net");
    bench.expect_failure("analyze mutex.net --reduce -o mutex.net", 2, "own inputs");
}

#[test]
fn an_empty_net_has_one_marking() {
    let bench = Bench::new();
    bench.write("empty.pnml", "<pnml><net id='n'/></pnml>");
    let all = "--live --reduce --incidence --invariants --tables --tree --matrix --compactness -o empty.svg";
    bench.expect(
        &format!("analyze empty.pnml {all}"),
        json!({"states": 1, "edges": 0, "rank": 0, "compactness": null}),
    );
    bench.expect("analyze empty.pnml --timed", json!({"classes": 1, "class_edges": 0}));
    bench.expect("simulate empty.pnml --chart", json!({"ending": "deadlock"}));
}

#[test]
fn names_cannot_steer_the_terminal_or_break_a_file() {
    let bench = Bench::new();
    bench.write("odd.net", "net {\x1b[2J}\ntr {\u{9b}\"<&} [1,2] {\u{202e}\\\\} -> q\npl {\u{202e}\\\\} (1)");
    for command in [
        "analyze odd.net --tree --matrix --tables --incidence --invariants -o odd.svg -o odd.pnml",
        "analyze odd.net --timed --reduce",
        "analyze odd.net --json",
        "simulate odd.net --chart",
        "simulate odd.net --prompt",
    ] {
        assert!(!bench.text(command).contains(['\x1b', '\u{9b}', '\u{202e}']), "{command}");
    }
    roxmltree::Document::parse(&bench.read("odd.svg")).unwrap();
    bench.expect("analyze odd.pnml", json!({"states": 2}));
}

#[test]
fn a_drawing_has_every_state_and_firing() {
    let bench = Bench::new();
    bench.text("analyze resend.net -o states.dot -o states.svg");
    let (dot, svg) = (bench.read("states.dot"), bench.read("states.svg"));
    assert_eq!((dot.matches("fillcolor").count(), dot.matches(" -> ").count()), (13, 22));
    assert!(dot.contains(r#"m0 [label="p1 p9""#) && dot.contains(r#"m0 -> m1 [label="t1"]"#));
    assert_eq!((svg.matches("rx=").count(), svg.matches("url(#").count()), (13, 22));
    bench.text("analyze ifip.net --timed -o classes.dot");
    assert!(bench.read("classes.dot").contains(r#"m0 [label="p1 p2*2\nt1 [4,9]""#));
    bench.expect_failure("analyze readers-writers.net --marking p1=5 -o large.svg", 2, "write a .dot file");
}

#[test]
fn written_pnml_keeps_the_times() {
    let bench = Bench::new();
    bench.text("analyze ifip.net -o ifip.pnml");
    assert_eq!(bench.text("analyze ifip.pnml --timed"), bench.text("analyze ifip.net --timed"));
}
