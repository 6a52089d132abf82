//! The Rust side of the translator's test: calls each kernel on random operands, and prints a line
//! for each call. `operands.ml` reads them. It is compiled with overflow checks.

#[allow(dead_code, clippy::all, reason = "`kernels compare` writes it")]
mod kernels {
    include!(env!("KERNELS"));
}

/// A name, the width of each operand in bits, and the function.
type Kernel = (&'static str, &'static [u32], fn(&[i128]) -> Vec<i128>);

const CALLS: u32 = 4000;

/// SplitMix64.
struct Dice(u64);

impl Dice {
    fn roll(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    fn below(&mut self, end: u32) -> u32 {
        (self.roll() % u64::from(end)) as u32
    }

    /// A value of up to `size` bits, or now and then one at an end of its type or of `i64`.
    fn operand(&mut self, width: u32, size: u32) -> i128 {
        let any = i128::from(self.roll()) << 64 | i128::from(self.roll());
        let unused = if self.below(2) == 0 { 128 - width } else { 64 };
        let near = i128::from(self.below(3)) - 1;
        let value = match self.below(12) {
            0 if size > 60 => (i128::MIN >> unused).wrapping_add(near),
            1 if size > 60 => (i128::MAX >> unused).wrapping_add(near),
            2 | 3 => near,
            _ => any >> (127 - self.below(size)),
        };
        value << (128 - width) >> (128 - width)
    }
}

fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    let mut dice = Dice(0);
    let text = |values: &[i128]| values.iter().map(i128::to_string).collect::<Vec<_>>().join(" ");
    for (index, (name, widths, kernel)) in kernels::KERNELS.iter().enumerate() {
        for _ in 0..CALLS {
            let size = [3, 6, 20, 40, 64, 128][dice.below(6) as usize];
            let operands: Vec<_> = widths.iter().map(|&width| dice.operand(width, size)).collect();
            let result = std::panic::catch_unwind(|| kernel(&operands));
            let result = result.map_or("panic".into(), |values| text(&values));
            println!("{index},{name},{},{result}", text(&operands));
        }
    }
}
