use dashu_int::IBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::arithmetic::Ratio;

fn printed(print: fn(&Real, &mut String, usize), value: &Real, precision: usize) -> String {
    let mut text = String::new();
    print(value, &mut text, precision);
    text
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    /// An odd number over 2^60 has 60 decimals, so at these precisions it is never a tie.
    #[test]
    fn a_float_prints_as_the_rational_of_equal_value(half in -(1i64 << 50)..1 << 50, precision in 0..25usize) {
        let odd = half * 2 + 1;
        let float = Real::Float(odd as f64 / 2f64.powi(60));
        let exact = Real::Exact(Ratio::new(odd.into(), IBig::ONE << 60));
        for print in [Real::push_fixed, Real::push_exponential, Real::push_general] {
            prop_assert_eq!(printed(print, &float, precision), printed(print, &exact, precision));
        }
    }

    /// Few bits and a small exponent make ties common.
    #[test]
    fn fixed_floats_print_as_rust_prints_them(whole: i64, bits in 0..64u32, exponent in -90..20i32, precision in 0..22usize) {
        for value in [(whole >> bits) as f64 * 2f64.powi(exponent), (whole % 64) as f64 / 2f64.powi(precision as i32 + 1)] {
            prop_assert_eq!(printed(Real::push_fixed, &Real::Float(value), precision), format!("{value:.precision$}"));
        }
    }

    #[test]
    fn padding_reaches_the_stop_and_keeps_the_text(cells in prop::collection::vec("[aé]{0,3}", 1..8), stop in 0..40u64) {
        let mut text = String::new();
        let mut page = Page::new(&mut text, 0);
        for cell in &cells {
            page.fill('·');
            page.text.push_str(cell);
        }
        page.stop_at(Some(stop)).unwrap();
        prop_assert_eq!(text.chars().count(), cells.concat().chars().count().max(stop as usize));
        prop_assert_eq!(text.replace('·', ""), cells.concat());
    }
}
