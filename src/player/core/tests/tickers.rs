use super::Bench;
use crate::base::time::Time;

/// How far the ticker had run when the last lap began, with a picture each 70 ms.
fn carried_after(pictures: usize, scenario: &str) -> Time {
    let mut bench = Bench::new(scenario);
    for _ in 0..pictures {
        bench.run(70);
    }
    bench.core.tickers().before_this_lap[0].length
}

#[test]
fn a_ticker_carries_on_from_where_the_last_lap_left_it() {
    assert_eq!(carried_after(50, "{loop: true, play: [{ticker: News, for: 1s}]}"), Time::seconds(3));
    let with_breaks =
        carried_after(100, "{loop: true, play: [{wait: 1s}, {ticker: News, for: 1s}, {wait: 1s}]}");
    assert!((Time::millis(1860)..=Time::seconds(2)).contains(&with_breaks), "{with_breaks}");
}
