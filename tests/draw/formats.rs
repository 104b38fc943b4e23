//! SVG, TikZ and DOT: labels, witnesses and files.

use std::fs;
use std::process::Command;

use crate::{external, greechie, output, texts};

const PUNCTUATION: &str = r##"!"#$%&'()*-/:;<=>?@[\]^_`{|}~"##;
const TITLE: &str = r"<b> & 50% \N &lt; $x_1$ é α 中";

/// A diagram with every awkward label, an unconnected one and a Hasse diagram.
fn awkward() -> String {
    let atoms: Vec<String> = PUNCTUATION.chars().map(String::from).collect();
    let blocks: Vec<String> = atoms.windows(3).step_by(2).map(<[String]>::concat).collect();
    format!(
        "{TITLE}: {},~+1+\\.\n12,34.\nO_6: 0<a_1<β<1 0<β'<a_1'<1.\n123,345,567,789,9AB,BC1,2E8,4FA,6DC,DEF,EGH.\n",
        blocks.join(",")
    )
}

#[test]
fn labels_stay_text_in_svg() {
    let svg = output("draw", &awkward());
    assert!(texts(&svg, None).concat().starts_with(&format!("{PUNCTUATION}+1+\\1234")));
    assert_eq!(texts(&svg, Some("caption")), [TITLE, "#2", "O_6", "#4"]);
}

#[test]
fn a_failing_assignment_is_marked_and_spelt_out() {
    let law = r#""a ^ b' = 0 => a <= b""#;
    for source in ["123,345,567,789,9A1.", "1234,4567.", "o6", "mo2"] {
        let record = output(&format!("check {law} {source} --format jsonl"), "");
        let record: serde_json::Value = serde_json::from_str(&record).unwrap();
        let [a, b] = ["a", "b"].map(|variable| record["witness"][variable].as_str().unwrap());
        for flag in ["", "--hasse"] {
            let svg = output(&format!("draw {source} --law {law} {flag}"), "");
            assert_eq!(
                texts(&svg, Some("caption")).join(" "),
                format!("the law fails at a = {a}, b = {b}")
            );
            let document = roxmltree::Document::parse(&svg).unwrap();
            let circles = document.descendants().filter(|node| node.has_tag_name("circle"));
            let marked = circles
                .zip(texts(&svg, None))
                .filter(|dot| dot.0.attribute("fill") != Some("white"));
            let mut marked: Vec<String> = marked.map(|dot| dot.1).collect();
            let is_hasse = source == "o6" || !flag.is_empty();
            let dots = [a, b]
                .map(|node| if is_hasse { node } else { node.trim_matches(['[', ']', '\'']) });
            let mut dots: Vec<&str> =
                dots.into_iter().filter(|dot| is_hasse || dot.len() == 1).collect();
            marked.sort();
            dots.sort_unstable();
            dots.dedup();
            assert_eq!(marked, dots, "{source} {flag}");
            assert_eq!(texts(&svg, Some("note")).len(), dots.len());
        }
    }
    let svg = output("draw 123,345. --law modular", "");
    assert_eq!(
        (texts(&svg, Some("caption")), texts(&svg, Some("note"))),
        (vec!["modular holds".into()], vec![])
    );
}

#[test]
fn the_extension_picks_the_format_and_threads_change_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (file, format) in
        [("a.svg", "svg"), ("a.TEX", "tikz"), ("a.tikz", "tikz"), ("a.dot", "dot"), ("a.gv", "dot")]
    {
        greechie(&format!("draw l28 o6 --threads 1 -o {file}"))
            .current_dir(&folder)
            .assert()
            .success()
            .stdout("");
        let written = fs::read_to_string(folder.path().join(file)).unwrap();
        assert_eq!(written, output(&format!("draw l28 o6 --threads 3 --format {format}"), ""));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("l28 -o a.png", "cannot tell the format of a.png"),
        ("l28 -o none/a.svg", "cannot write none/a.svg"),
        ("mo300 -o a.svg", "too large to draw"),
        ("boolean10 --hasse -o a.svg", "too large to draw"),
        ("--blocks 10 -o a.svg", "1000 pictures at most"),
        ("123,345,567,781. --law modular -o a.svg", "loop of order 4"),
    ] {
        let run = greechie(&format!("draw {arguments}")).current_dir(&folder).assert().code(2);
        let errors = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(errors.contains(cause), "{arguments}: {errors}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn external_tikz_compiles_to_one_page_with_its_labels() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.tex"),
        output("draw --format tikz --law distributive", &awkward()),
    )
    .unwrap();
    let run = |program, arguments: &[&str]| {
        external(Command::new(program).args(arguments).current_dir(&folder))
    };
    let log = run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "a.tex"]);
    assert!(log.contains("(1 page") && !log.contains("Overfull"), "{log}");
    let text = run("pdftotext", &["-raw", "a.pdf", "-"]);
    for wanted in r"# $ % & < > \ ^ _ { } ~ 50% U+4E2D distributive".split(' ') {
        assert!(text.contains(wanted), "{wanted} is not in {text}");
    }
}

#[test]
#[ignore = "needs graphviz"]
fn external_graphviz_shows_the_same_labels_and_lines() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("a.dot"),
        output("draw --format dot --law distributive", &awkward()),
    )
    .unwrap();
    let rendered = external(Command::new("dot").args(["-Tsvg", "a.dot"]).current_dir(&folder));
    let svg = output("draw --law distributive", &awkward());
    let mut ours = [None, Some("note"), Some("caption")].map(|class| texts(&svg, class)).concat();
    let mut theirs = texts(&rendered, None);
    ours.sort();
    theirs.sort();
    assert_eq!(theirs, ours);
    assert_eq!(rendered.matches(r#"class="edge""#).count(), 2 * 15 + 2 + 6 + 2 * 11);
}
