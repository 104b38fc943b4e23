//! The part of a page that compares laws: their order of strength, and what each costs.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::page::grouped;
use super::{Comparison, ReportedLaw};
use crate::draw::{self, Format, Picture, escape};

/// The most groups that get a picture of their order and a table of all pairs.
const MAX_GROUPS: usize = 40;

/// For two groups, the lattice on which the first holds and the second fails.
type Separators = BTreeMap<(usize, usize), u64>;

fn link(index: u64) -> String {
    format!(r##"<a href="#lattice-{index}">#{index}</a>"##)
}

/// The pairs `(weaker, stronger)` of groups with none between.
fn covers(count: usize, separators: &Separators) -> Vec<(usize, usize)> {
    let is_weaker = |weak, strong| {
        separators.contains_key(&(weak, strong)) && !separators.contains_key(&(strong, weak))
    };
    let above: Vec<Vec<usize>> = (0..count)
        .map(|weak| (0..count).filter(|&strong| is_weaker(weak, strong)).collect())
        .collect();
    let mut covers = Vec::new();
    for (weak, stronger) in above.iter().enumerate() {
        // Undecided checks can break transitivity. Asking for it here keeps out cycles.
        let is_cover = |&&strong: &&usize| {
            above[strong].len() < stronger.len()
                && stronger.iter().all(|&between| above[between].binary_search(&strong).is_err())
        };
        covers.extend(stronger.iter().filter(is_cover).map(|&strong| (weak, strong)));
    }
    covers
}

impl Comparison {
    pub(super) fn write(&self, laws: &[ReportedLaw], out: &mut String) -> fmt::Result {
        let separators = self.separations.iter().map(|s| ((s.holds, s.fails), s.index)).collect();
        self.write_order(laws, &separators, out)?;
        if (2..=MAX_GROUPS).contains(&self.groups.len()) {
            self.write_pairs(&separators, out)?;
        }
        self.write_costs(laws, out)
    }

    fn write_order(
        &self,
        laws: &[ReportedLaw],
        separators: &Separators,
        out: &mut String,
    ) -> fmt::Result {
        writeln!(
            out,
            "<h2>Order of strength</h2>\n<p>No lattice of this scan tells the laws of one group \
             apart. A stronger group holds only on lattices where the weaker one holds too. Both \
             are evidence from these lattices, and no proof.</p>"
        )?;
        let covers = covers(self.groups.len(), separators);
        writeln!(out, "<article>")?;
        if self.groups.len() <= MAX_GROUPS && !covers.is_empty() {
            let names = (1..=self.groups.len()).map(|group| group.to_string()).collect();
            let picture = draw::render(vec![Picture::order(names, covers.clone())], Format::Svg);
            writeln!(
                out,
                r#"<figure>{picture}<figcaption class="aside">Stronger groups are higher.</figcaption></figure>"#
            )?;
        }
        writeln!(
            out,
            r#"<div><table id="groups"><thead><tr><th>group</th><th>laws</th><th>just stronger than</th></tr></thead><tbody>"#
        )?;
        for (group, members) in self.groups.iter().enumerate() {
            let names: Vec<String> = members.iter().map(|&law| escape(&laws[law].name)).collect();
            let weaker = covers.iter().filter(|cover| cover.1 == group);
            let weaker: Vec<String> = weaker
                .map(|cover| format!("{} (by {})", cover.0 + 1, link(separators[cover])))
                .collect();
            writeln!(
                out,
                "<tr><th>{}</th><td>{}</td><td>{}</td></tr>",
                group + 1,
                names.join(", "),
                weaker.join(", ")
            )?;
        }
        writeln!(out, "</tbody></table></div>\n</article>")
    }

    fn write_pairs(&self, separators: &Separators, out: &mut String) -> fmt::Result {
        writeln!(
            out,
            "<h2>Separations</h2>\n<p>The smallest lattice on which the row's group holds and the \
             column's group fails. A dash means that the scan found none.</p>"
        )?;
        write!(out, r#"<div class="wide"><table id="separations"><thead><tr><th></th>"#)?;
        (1..=self.groups.len()).try_for_each(|group| write!(out, "<th>{group} fails</th>"))?;
        writeln!(out, "</tr></thead><tbody>")?;
        for holds in 0..self.groups.len() {
            write!(out, r#"<tr><th class="value">{} holds</th>"#, holds + 1)?;
            for fails in 0..self.groups.len() {
                let none = if holds == fails { "" } else { "–" };
                write!(
                    out,
                    "<td>{}</td>",
                    separators.get(&(holds, fails)).copied().map_or(none.into(), link)
                )?;
            }
            writeln!(out, "</tr>")?;
        }
        writeln!(out, "</tbody></table></div>")
    }

    fn write_costs(&self, laws: &[ReportedLaw], out: &mut String) -> fmt::Result {
        let numbers = |tag: &str, cells: [String; 5]| {
            cells.map(|cell| format!(r#"<{tag} class="number">{cell}</{tag}>"#)).concat()
        };
        let heads = ["group", "holds on", "compiling, ms", "checking, ms", "assignments"];
        writeln!(out, "<h2>Times</h2>\n<div class=\"wide\"><table id=\"times\">")?;
        writeln!(
            out,
            "<thead><tr><th>law</th>{}</tr></thead><tbody>",
            numbers("th", heads.map(String::from))
        )?;
        for (group, members) in (1..).zip(&self.groups) {
            let mut members = members.clone();
            members.sort_by_key(|&law| self.variants[law].check_time);
            for law in members {
                let variant = self.variants[law];
                let [compiling, checking] = [variant.compile_time, variant.check_time]
                    .map(|time| format!("{:.1}", 1e3 * time.as_secs_f64()));
                let cells = [
                    grouped(group),
                    grouped(variant.holds),
                    compiling,
                    checking,
                    grouped(variant.assignments),
                ];
                writeln!(
                    out,
                    "<tr><th>{}</th>{}</tr>",
                    escape(&laws[law].name),
                    numbers("td", cells)
                )?;
            }
        }
        writeln!(out, "</tbody></table></div>")
    }
}
