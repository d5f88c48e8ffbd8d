use fastrand::Rng;

use super::{FormatError, pnml, tina};
use crate::workbench::net::Net;
use crate::workbench::random_nets::{LIMITS, net, random_net};
use crate::workbench::space::Behaviour;

/// What each of the dialects says.
const MEANING: &str = "net n\npl a (2)\npl b\ntr t a*2 b?-1 -> b";

const DIALECTS: [(&str, &str); 6] = [
    (
        "PIPE",
        r#"<pnml><net id="n" type="P/T net"><token id="Default"/>
        <place id="a"><initialMarking><value>Default,2,Red,0</value></initialMarking><capacity><value>0</value></capacity></place>
        <place id="b"><initialMarking><value>Default,0</value></initialMarking></place>
        <transition id="t"><priority><value>1</value></priority></transition>
        <arc source="a" target="t"><inscription><value>Default,2</value></inscription><type value="normal"/></arc>
        <arc source="b" target="t"><inscription/><type value="inhibitor"/></arc><arc source="t" target="b"/></net></pnml>"#,
    ),
    (
        "PIPE, with a capacity",
        r#"<pnml><net id="n"><place id="a"><initialMarking><value>2</value></initialMarking></place>
        <place id="b"><capacity><value>1</value></capacity></place><transition id="t"/>
        <arc source="a" target="t"/><arc source="a" target="t"/><arc source="t" target="b"/></net></pnml>"#,
    ),
    (
        "TAPAAL",
        r#"<pnml><net id="n" type="P/T net"><place id="a" initialMarking="2" invariant="&lt; inf"/>
        <place id="P1" name="b" initialMarking="0"/><transition id="t" priority="0"/>
        <arc source="a" target="t" type="timed" inscription="[0,inf)" weight="2"/>
        <inhibitorArc source="P1" target="t"/><arc source="t" target="P1" type="normal" inscription="1"/></net></pnml>"#,
    ),
    (
        "ProM",
        r#"<pnml><net id="net1" type="http://www.pnml.org/version-2009/grammar/pnmlcoremodel"><name><text>n</text></name>
        <page id="n0"><place id="n1"><name><text>a</text></name><initialMarking><text>2</text></initialMarking></place>
        <place id="b"><name><text/></name></place><transition id="t"/>
        <arc source="n1" target="t"><inscription><text>2</text></inscription><arctype><text>normal</text></arctype></arc>
        <arc source="b" target="t"><arctype><text>inhibitor</text></arctype></arc><arc source="t" target="b"/></page>
        <finalmarkings><marking><place idref="b"><text>1</text></place></marking></finalmarkings></net></pnml>"#,
    ),
    (
        "pages and references",
        r#"<x:pnml xmlns:x="http://www.pnml.org/version-2009/grammar/pnml"><x:net id="n"><x:page id="top">
        <x:arc source="r2" target="rt"><x:inscription><x:text> 2 </x:text></x:inscription></x:arc>
        <x:page id="inner"><x:place id="a"><x:initialMarking><x:text><!-- two -->2</x:text></x:initialMarking></x:place></x:page>
        <x:referencePlace id="r2" ref="r1"/><x:referencePlace id="r1" ref="a"/><x:referenceTransition id="rt" ref="t"/>
        <x:place id="b"/><x:transition id="t"/><x:arc source="b" target="t" type="inhibitor"/><x:arc source="t" target="b"/>
        </x:page></x:net></x:pnml>"#,
    ),
    (
        "WoPeD",
        r#"<!DOCTYPE pnml SYSTEM "pnml.dtd"><pnml><net id="n">
        <place id="a"><name><text>same</text></name><initialMarking><text>2</text></initialMarking></place>
        <place id="b"><name><text>same</text></name></place><transition id="t"/>
        <arc id="a1" source="a" target="t"><inscription><text>2</text></inscription></arc><arc id="a1" source="t" target="b"/>
        <arc source="b" target="t"><type value="inhibitor"/></arc><toolspecific><place id="no"/></toolspecific></net></pnml>"#,
    ),
];

const EVERY_FORM: &str = "# comment
net {a \\{net\\}}
pl {é <&> \"x\"} : label (2K) -> u*2 u?-3
tr u : {a label} ]0.5,2[ @0.25 q?4 -> r*2 # comment
tr v [10,20,30,60] ->
tr w [2,w[
nt note 1 {ignored}";

#[test]
fn every_dialect_gives_the_same_net() {
    for (tool, text) in DIALECTS {
        assert_eq!(pnml::read(text).unwrap(), net(MEANING), "{tool}");
    }
}

#[test]
fn every_form_of_a_declaration_is_read() {
    let expected = r#"net {a \{net\}}
pl {é <&> "x"} (2000)
pl q
pl r
tr u ]0.5,2[ @0.25 {é <&> "x"}*2 q?4 {é <&> "x"}?-3 -> r*2
tr v [10,20,30,60] ->
tr w [2,w[ ->
"#;
    assert_eq!(tina::write(&net(EVERY_FORM)), expected);
}

#[test]
fn as_in_tina_declarations_add_up_and_a_line_break_is_a_space() {
    for (text, meaning) in [
        ("tr t [1,2]\ntr t p -> q\npl p (1)", "pl p (1)\ntr t [1,2] p -> q"),
        ("tr t [1,5] p -> q\ntr t ]2,w[ p -> r", "tr t ]2,5] p*2 -> q r"),
        ("pl p (1)\npl p (2) -> t\npl p", "pl p (3)\ntr t p ->"),
        ("pl p (1)\ntr t p\n  -> q", "pl p (1)\ntr t p -> q"),
        ("net\nn\ntr\nt [1,\n2] # why\np\n*2 ->\nq\nnt n 1\n{two\nlines}", "net n\ntr t [1,2] p*2 -> q"),
        ("pl p (1) nt n 0 {x} tr t p -> q tr u q -> p", "pl p (1)\ntr t p -> q\ntr u q -> p"),
        ("tr t pl -> tr net", "tr t {pl} -> {tr} {net}"),
        (
            "pl p (1G)\ntr t p*2T -> q*3P r*4E",
            "pl p (1000M)\ntr t p*2000000M -> q*3000000000M r*4000000000000M",
        ),
    ] {
        assert_eq!(tina::read(text).unwrap(), net(meaning), "{text}");
    }
    assert_eq!(net("pl p (1G)").initial_marking(), [1_000_000_000]);
}

#[test]
fn what_is_written_reads_back() {
    let random = (0..200).map(|seed| random_net(&mut Rng::with_seed(seed)));
    for net in random.chain([net(EVERY_FORM), net("net empty")]) {
        assert_eq!(pnml::read(&pnml::write(&net)).unwrap(), net);
        assert_eq!(tina::read(&tina::write(&net)).unwrap(), net);
    }
}

fn assert_fault(result: Result<Net, FormatError>, line: usize, words: &str) {
    let fault = result.expect_err(words);
    let is_expected = fault.line == line && fault.message.contains(words);
    assert!(is_expected, "expected {words} on line {line}: {fault:?}");
}

#[test]
fn a_fault_in_pnml_gives_its_line() {
    let marked = |count: &str| {
        format!(r#"<place id="q"><initialMarking><text>{count}</text></initialMarking></place>"#)
    };
    let cases = [
        (r#"<transition id="p"/>"#, "already used on line 2"),
        ("<place/>", "has no id"),
        (r#"<arc source="p" target="nowhere"/>"#, "`nowhere` is no place"),
        (r#"<arc source="p" target="p"/>"#, "joins two places"),
        (r#"<arc source="p" target="t" type="reset"/>"#, "`reset` are not supported"),
        (r#"<arc source="p" target="t" weight="0"/>"#, "at least 1"),
        (r#"<arc source="p" target="t" inscription="[2,5]"/>"#, "timed-arc"),
        (r#"<referencePlace id="r" ref="r"/>"#, "circle"),
        (r#"<referencePlace id="r" ref="t"/>"#, "other kind"),
        (r#"<place id="q"><hlinitialMarking/></place>"#, "coloured"),
        (r#"<place id="q"><initialMarking><token/></initialMarking></place>"#, "expected <text>"),
        (r#"<transition id="u" priority="1"/><transition id="v" priority="2"/>"#, "priorities"),
        (r#"<transition id="u"><delay/></transition>"#, "two bounds"),
        ("<place></arc>", "bad XML"),
        (&marked("Red,1,Blue,1"), "coloured"),
        (&marked("-1"), "not a number"),
        (&marked("1,000"), "not a number"),
        (&marked("9223372036854775808"), "too many tokens"),
    ];
    for (element, words) in cases {
        let text = format!("<pnml><net>\n<place id=\"p\"/><transition id=\"t\"/>\n{element}\n</net></pnml>");
        assert_fault(pnml::read(&text), 3, words);
    }
    assert_fault(pnml::read("<pnml>\n<net type='http://x/symmetricnet'/></pnml>"), 2, "coloured");
    assert_fault(pnml::read("<pnml><net/>\n<net/></pnml>"), 2, "second <net>");
    assert_fault(pnml::read("<pnml>\n<net>\n"), 2, "ends too soon");
    assert_fault(pnml::read("<!DOCTYPE pnml [\n<!ENTITY a 'aa'>]><pnml>&a;</pnml>"), 2, "entities");
    assert_fault(pnml::read("<html/>"), 1, "not PNML");
}

#[test]
fn a_fault_in_a_net_file_gives_its_line() {
    let cases = [
        ("tr t [1,2] tr t [3,4]", "do not agree"),
        ("tr t @1 tr t @2", "two chances"),
        ("pl p (5E) pl p (5E)", "more than"),
        ("tr u p q", "expected `->`"),
        ("tr u p -> q -> r", "expected a name"),
        ("tr u [3,1] p ->", "holds no time"),
        ("tr u [1,2 p ->", "never closed"),
        ("tr u -> p?1", "from a place"),
        ("tr u p*0 ->", "at least 1"),
        ("tr u p*9223372036854775807 p ->", "more than"),
        ("tr u @0 p ->", "not a chance"),
        ("pl p (1.5)", "expected `)`"),
        ("pl p (9223372036854775807K)", "more than"),
        ("pl {p (1)", "never closed"),
        ("pr t > u", "priorities"),
        ("place p", "found `place`"),
    ];
    for (line, words) in cases {
        assert_fault(tina::read(&format!("tr t\n\n{line}")), 3, words);
        assert_fault(tina::read(&format!("tr t\n\n{line}\n\ntr {{v}} [0,1] ->")), 3, words);
    }
    assert_fault(tina::read("# nothing"), 1, "no net");
}

#[test]
fn deep_pages_need_no_deep_stack() {
    let text = format!("<net>{}<place id='p'/>{}</net>", "<page>".repeat(50_000), "</page>".repeat(50_000));
    assert_eq!(pnml::read(&text).unwrap().places.len(), 1);
}

fn mutate(text: &str, rng: &mut Rng) -> String {
    const PIECES: &str = "0 -1 9223372036854775807 99999999999999999999 , . é \n \0 { } \\ [ ] w ? * @ # -> < > \" &#0; &#10; K";
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let span = |rng: &mut Rng| {
            let (start, most) = (rng.usize(..=text.len()), [1, 3, 80][rng.usize(..3)]);
            start..text.len().min(start + rng.usize(..=most))
        };
        let piece: Vec<char> = match rng.u8(..3) {
            0 => Vec::new(),
            1 => text[span(rng)].to_vec(),
            _ => rng.choice(PIECES.split(' ').collect::<Vec<_>>()).unwrap().chars().collect(),
        };
        text.splice(span(rng), piece);
    }
    text.into_iter().collect()
}

/// Whatever is read must be fit to search, and to write again.
fn fuzz(read: fn(&str) -> Result<Net, FormatError>, samples: &[&str]) {
    for seed in 0..crate::base::fuzzing::rounds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let text = mutate(samples[rng.usize(..samples.len())], rng);
        match read(&text) {
            Err(fault) => assert!((1..=text.lines().count() + 1).contains(&fault.line), "{text}"),
            Ok(net) => {
                Behaviour::of(&net, LIMITS.at_most(20), true);
                for copy in [pnml::read(&pnml::write(&net)), tina::read(&tina::write(&net))] {
                    let copy = copy.unwrap_or_else(|fault| panic!("{fault:?} from {text}"));
                    assert_eq!(copy.initial_marking(), net.initial_marking(), "{text}");
                    let same =
                        copy.transitions.iter().zip(&net.transitions).filter(|(a, b)| a.arcs().eq(b.arcs()));
                    assert_eq!(same.count(), net.transitions.len(), "{text}");
                }
            }
        }
    }
}

#[test]
fn mutated_pnml_is_read_or_refused() {
    let ours = pnml::write(&net(EVERY_FORM));
    fuzz(pnml::read, &[&DIALECTS.map(|(_, text)| text)[..], &[&ours]].concat());
}

#[test]
fn mutated_net_files_are_read_or_refused() {
    fuzz(tina::read, &[EVERY_FORM, MEANING, include_str!("../../../scenarios/nets/ifip.net")]);
}
