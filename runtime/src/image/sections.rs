//! The arrays of an image. Their lengths come first, so that finding one touches no page of the others.
//!
//! Every target is little-endian, and each array starts on a multiple of 4 bytes.

const COUNT_BYTES: usize = size_of::<u64>();
const ALIGNMENT: usize = align_of::<u32>();

#[derive(Default)]
pub(super) struct Writer {
    lengths: Vec<u64>,
    body: Vec<u8>,
}

impl Writer {
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.lengths.push(bytes.len() as u64);
        self.body.extend_from_slice(bytes);
        self.body.resize(self.body.len().next_multiple_of(ALIGNMENT), 0);
    }

    pub fn words(&mut self, words: &[u32]) {
        self.lengths.push(size_of_val(words) as u64);
        self.body.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }

    pub fn finish(mut self) -> Vec<u8> {
        let header = [self.lengths.len() as u64].into_iter().chain(self.lengths).flat_map(u64::to_le_bytes);
        self.body.splice(..0, header.collect::<Vec<_>>());
        self.body
    }
}

/// Gives the arrays back in the order in which they were written.
pub(super) struct Reader {
    lengths: &'static [u8],
    body: &'static [u8],
}

fn take_count(bytes: &mut &[u8]) -> usize {
    let (count, rest) = bytes.split_first_chunk().expect("an image starts with the lengths of its arrays");
    *bytes = rest;
    u64::from_le_bytes(*count) as usize
}

impl Reader {
    pub fn new(mut image: &'static [u8]) -> Reader {
        let count = take_count(&mut image);
        let (lengths, body) = image.split_at(count * COUNT_BYTES);
        Reader { lengths, body }
    }

    pub fn bytes(&mut self) -> &'static [u8] {
        let length = take_count(&mut self.lengths);
        let (padded, rest) = self.body.split_at(length.next_multiple_of(ALIGNMENT));
        self.body = rest;
        &padded[..length]
    }

    pub fn words(&mut self) -> &'static [u32] {
        let bytes = self.bytes();
        assert!(bytes.as_ptr().cast::<u32>().is_aligned(), "an image is aligned");
        // SAFETY: the bytes are aligned, and any four of them are a `u32`.
        unsafe { std::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len() / size_of::<u32>()) }
    }
}
