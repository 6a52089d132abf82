//! The constraints that cases can name: FlatZinc's builtins, MiniZinc's common globals, and the
//! balancing constraints as MiniZinc predicates. Each also has the forms `NAME_reif` and `NAME_imp`.
//!
//! ```
//! use equipoise_oracle::{Constraint, catalogue};
//!
//! assert!(catalogue::group("globals").unwrap().contains(&Constraint::named("table").unwrap()));
//! ```

mod arithmetic;
mod counting;
mod different;
mod element;
mod entry;
mod extensional;
mod linear;
mod logic;
mod measures;
mod ordering;
mod packing;
mod permutations;

use crate::model::constraint::Body;
use crate::model::definition::Shared;
use crate::{Constraint, Definition, Length};
use entry::Group;
use std::sync::{Arc, LazyLock};

pub(crate) use entry::Entry;

/// The lengths that most signatures need.
const N: Length = Length::new('n');
const M: Length = Length::new('m');

static ENTRIES: LazyLock<Vec<Arc<Entry>>> = LazyLock::new(|| {
    let files = [
        arithmetic::entries(),
        linear::entries(),
        element::entries(),
        logic::entries(),
        different::entries(),
        counting::entries(),
        ordering::entries(),
        permutations::entries(),
        packing::entries(),
        extensional::entries(),
        measures::entries(),
    ];
    let mut entries: Vec<Arc<Entry>> = Vec::new();
    for form in files.into_iter().flatten().flat_map(Entry::forms) {
        // `bool_xor` on two arguments and on three have the same reified forms.
        if !entries.iter().any(|known| known.is(form.name(), form.signature().len())) {
            entries.push(form);
        }
    }
    entries
});

fn constraint(entry: &Arc<Entry>) -> Constraint {
    Constraint::of(Body::Open(Shared(entry.clone())))
}

/// The names that [`group`] takes.
pub const GROUPS: &[&str] = &["builtins", "globals", "measures", "all"];

/// The constraints of a group, or `None` if there is no such group.
///
/// `builtins` are those that a FlatZinc solver may be given: the specification's, and the `_imp`
/// forms of those that it reifies. Only `all` has the other reified builtins.
pub fn group(name: &str) -> Option<Vec<Constraint>> {
    let wanted = match name {
        "builtins" => Some(Group::Builtin),
        "globals" => Some(Group::Global),
        "measures" => Some(Group::Measure),
        "all" => None,
        _ => return None,
    };
    let members = ENTRIES.iter().filter(|entry| wanted.is_none_or(|group| entry.group == group));
    Some(members.map(constraint).collect())
}

/// The constraints of this name, in any letter case. They differ in their number of arguments.
pub fn overloads(name: &str) -> Vec<Constraint> {
    ENTRIES.iter().filter(|entry| entry.name().eq_ignore_ascii_case(name)).map(constraint).collect()
}

/// The name in the catalogue that is most like this one, if any is close.
pub fn similar(name: &str) -> Option<&'static str> {
    let name = name.to_ascii_lowercase();
    let name = name.trim_start_matches("fzn_");
    let scored =
        ENTRIES.iter().map(|entry| (strsim::levenshtein(name, entry.name()), entry.name()));
    scored
        .min_by_key(|&(distance, _)| distance)
        .filter(|best| 3 * best.0 <= name.len())
        .map(|best| best.1)
}

/// The entry that a definition is, unless it is a user's.
pub(crate) fn entry(definition: &Shared) -> Option<&'static Entry> {
    let is_it =
        |entry: &&Arc<Entry>| std::ptr::addr_eq(Arc::as_ptr(entry), Arc::as_ptr(&definition.0));
    ENTRIES.iter().find(is_it).map(|entry| &**entry)
}

/// The MiniZinc files that a definition needs. A user's is in the file of its name.
pub(crate) fn includes(definition: &Shared) -> Vec<String> {
    entry(definition)
        .map_or_else(|| vec![format!("{}.mzn", definition.name())], |entry| entry.includes.clone())
}

impl Constraint {
    /// The constraint of this name in the [catalogue](self), whose arguments are drawn with each
    /// case. Of several [overloads], the first.
    pub fn named(name: &str) -> Option<Constraint> {
        overloads(name).into_iter().next()
    }

    /// The parameters of its definition, or of its first call's. A measure has none.
    pub fn signature(&self) -> &[crate::Parameter] {
        self.definition().map_or(&[], |definition| definition.signature())
    }
}
