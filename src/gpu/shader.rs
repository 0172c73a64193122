//! A generated shader, while its parts are gathered.

/// What a formula adds to the shader that it is part of.
pub struct Shader {
    pub words: Vec<u32>,
    pub libraries: Vec<&'static str>,
}

impl Shader {
    /// Passes numbers to the shader, and gives the index of the first for `word` and `number`.
    pub fn pass(&mut self, words: impl IntoIterator<Item = u32>) -> usize {
        let first = self.words.len();
        self.words.extend(words);
        first
    }

    /// Includes WGSL functions, once.
    pub fn include(&mut self, library: &'static str) {
        if !self.libraries.contains(&library) {
            self.libraries.push(library);
        }
    }
}
