//! A set of packed markings, numbered in order of arrival.
//!
//! A general hash set would wait for memory at every look-up. This one takes four bytes a slot, and can
//! be told which slots will be wanted next.

use std::hint::black_box;

pub struct Store {
    words: usize,
    len: usize,
    markings: Vec<u64>,
    /// Open addressing. A slot is 0, or holds a marking's number plus 1 in the bits of `mask`, and part
    /// of its hash in the others.
    slots: Vec<u32>,
    mask: u32,
}

#[inline]
pub fn hash(marking: &[u64]) -> u64 {
    let fold = |value: u64| {
        let product = u128::from(value) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(marking.iter().fold(0x243f_6a88_85a3_08d3, |hash, word| fold(hash ^ word)))
}

impl Store {
    pub fn new(words: usize) -> Store {
        Store { words, len: 0, markings: Vec::new(), slots: vec![0; 1024], mask: 1023 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The memory that it would take with one more marking, and `words` to each.
    pub fn bytes_with(&self, words: usize) -> usize {
        (self.len + 1) * words * 8 + self.slots.len() * if self.is_crowded() { 8 } else { 4 }
    }

    fn is_crowded(&self) -> bool {
        self.len >= self.slots.len() / 4 * 3
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u64] {
        &self.markings[index * self.words..][..self.words]
    }

    /// Reads the slots of these hashes. No read waits for another, so the processor overlaps them.
    pub fn prefetch(&self, hashes: &[u64]) {
        black_box(hashes.iter().fold(0, |sum, &hash| sum ^ self.slots[(hash as u32 & self.mask) as usize]));
    }

    #[inline]
    pub fn find(&self, marking: &[u64], hash: u64) -> Option<usize> {
        let tag = (hash >> 32) as u32 & !self.mask;
        let mut position = hash as u32;
        loop {
            let slot = self.slots[(position & self.mask) as usize];
            if slot == 0 {
                return None;
            }
            let index = (slot & self.mask) as usize - 1;
            // Compared word by word, as a call to memcmp costs more than a marking's few words.
            if slot & !self.mask == tag && self.get(index).iter().zip(marking).all(|(a, b)| a == b) {
                return Some(index);
            }
            position = position.wrapping_add(1);
        }
    }

    /// Adds a marking that is not there yet.
    pub fn push(&mut self, marking: &[u64], hash: u64) {
        if self.is_crowded() {
            self.rebuild(self.slots.len() * 2);
        }
        self.markings.extend_from_slice(marking);
        self.enter(self.len, hash);
        self.len += 1;
    }

    fn enter(&mut self, index: usize, hash: u64) {
        let mut position = hash as u32;
        while self.slots[(position & self.mask) as usize] != 0 {
            position = position.wrapping_add(1);
        }
        self.slots[(position & self.mask) as usize] = ((hash >> 32) as u32 & !self.mask) | (index as u32 + 1);
    }

    fn rebuild(&mut self, slots: usize) {
        // The old table goes first, so that the two are never in memory together.
        self.slots = Vec::new();
        self.slots.resize(slots, 0);
        self.mask = (slots - 1) as u32;
        for first in (0..self.len).step_by(256) {
            let hashes: Vec<u64> =
                (first..self.len.min(first + 256)).map(|index| hash(self.get(index))).collect();
            self.prefetch(&hashes);
            (first..).zip(hashes).for_each(|(index, hash)| self.enter(index, hash));
        }
    }

    /// Rewrites every marking, in place, into at least as many words as before.
    pub fn convert(&mut self, words: usize, convert: impl Fn(&[u64], &mut [u64])) {
        self.markings.resize(self.len * words, 0);
        let mut converted = vec![0; words];
        for index in (0..self.len).rev() {
            converted.fill(0);
            convert(self.get(index), &mut converted);
            self.markings[index * words..][..words].copy_from_slice(&converted);
        }
        self.words = words;
        self.rebuild(self.slots.len());
    }
}
