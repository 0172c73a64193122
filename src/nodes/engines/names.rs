//! File names for names that a user chose.

use std::collections::BTreeMap;

/// For each name, letters, digits, `-` and `_` only, and different from the others even where a
/// file system ignores case.
pub fn file_stems<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    // Each stem in lower case, and the last number that a later one like it was given.
    let mut taken: BTreeMap<String, usize> = BTreeMap::new();
    let stem = |name: &String| {
        let safe = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let plain: String = name.chars().take(48).map(safe).collect();
        let mut stem = plain.clone();
        while taken.contains_key(&stem.to_lowercase()) {
            let number =
                taken.entry(plain.to_lowercase()).and_modify(|last| *last += 1).or_default();
            stem = format!("{plain}_{number}");
        }
        taken.insert(stem.to_lowercase(), 1);
        stem
    };
    names.into_iter().map(stem).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn stems_are_harmless_and_distinct() {
        let names = ["../Ipê", "a{x}", "Oak", "oak", "oak_2"].map(String::from);
        assert_eq!(super::file_stems(&names), ["___Ipê", "a_x_", "Oak", "oak_2", "oak_2_2"]);
    }
}
