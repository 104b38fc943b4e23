//! The pages of `search` and `compare`.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{external, greechie};

const SEARCH: &str = "search --holds orthomodular --fails modular";
const COMPARE: &str =
    "compare o6 mo2 l28 boolean3 --law modular --law distributive --law orthomodular --law dense6";
const INPUT: &str = "123,345.\n<img src=x onerror=\"document.title='broken'\">: 1<&,&45,567.\n";

fn page(folder: &Path, arguments: &str) -> String {
    greechie(&format!("{arguments} --report page.html"))
        .current_dir(folder)
        .write_stdin(INPUT)
        .assert()
        .success();
    fs::read_to_string(folder.join("page.html")).unwrap()
}

#[test]
fn a_search_reports_each_lattice_with_its_picture_and_witness() {
    let folder = tempfile::tempdir().unwrap();
    let html = page(folder.path(), SEARCH);
    for wanted in [
        SEARCH,
        "The scan was complete",
        "1&lt;&amp;,&amp;45,567.",
        "<b>modular</b> fails at",
        "class=\"note\"",
    ] {
        assert!(html.contains(wanted), "{wanted} is not in {html}");
    }
    assert_eq!(html.matches("<svg").count(), 1);
    assert!(!html.contains("<img") && !html.contains("<script"));
    let html = page(folder.path(), &format!("{SEARCH} --blocks 1..6 --limit 2"));
    assert!(html.contains("The scan was incomplete") && html.matches("<article").count() == 2);
}

#[test]
fn a_comparison_reports_the_order_of_strength_and_links_its_lattices() {
    let html = page(tempfile::tempdir().unwrap().path(), COMPARE);
    let table = html.split("id=\"groups\"").nth(1).unwrap().split("</tbody>").next().unwrap();
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|row| row.split(['<', '>']).collect()).collect();
    let row = |laws: &str| rows.iter().find(|row| row[8] == laws).unwrap();
    let is_just_stronger = |strong, weak| row(strong)[12] == format!("{} (by ", row(weak)[4]);
    assert!(
        is_just_stronger("distributive", "modular")
            && is_just_stronger("modular", "orthomodular, dense6")
    );
    assert!(html.contains("id=\"times\"") && html.contains("no proof"));
    for link in html.split("href=\"#").skip(1) {
        assert!(html.contains(&format!("id=\"{}\"", link.split('"').next().unwrap())));
    }
}

/// Writes what the browser has laid out into the title.
const PROBE: &str = "<script>addEventListener('load', () => {
    const root = document.documentElement;
    const seen = [...document.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width > 20);
    const facts = [document.title, document.compatMode, seen.length, document.images.length,
        performance.getEntriesByType('resource').length, root.scrollWidth <= root.clientWidth];
    document.title = facts.join('|');
})</script>";

#[test]
#[ignore = "needs chromium"]
fn external_chromium_shows_the_pictures_and_loads_nothing_else() {
    let is_root = external(Command::new("id").arg("-u")).trim() == "0";
    for (arguments, title) in [
        (SEARCH, "greechie search|CSS1Compat|1|0|0|true"),
        (COMPARE, "greechie compare|CSS1Compat|3|0|0|true"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let probed = folder.path().join("probed.html");
        fs::write(&probed, page(folder.path(), arguments) + PROBE).unwrap();
        let mut chromium = Command::new("chromium");
        chromium.args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-sync",
        ]);
        chromium.args(["--disable-background-networking", "--disable-component-update"]);
        // Chromium won't start its sandbox as root.
        chromium
            .args(is_root.then_some("--no-sandbox"))
            .args(["--window-size=500,900", "--dump-dom"]);
        chromium.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
        let dom = external(chromium.arg(format!("file://{}", probed.display())));
        assert_eq!(
            dom.split("<title>").nth(1).and_then(|rest| rest.split('<').next()),
            Some(title)
        );
    }
}
