//! A wait's length as `expect` gives it: shortest, usual from, usual to, longest.

use crate::base::time::Time;

/// The length below which the given share of the trapezoid's area lies.
pub fn quantile(corners: [Time; 4], share: f64) -> Time {
    let [rise, flat, fall] = [0, 1, 2].map(|corner| (corners[corner + 1] - corners[corner]).as_secs());
    let whole = rise / 2.0 + flat + fall / 2.0;
    let area = share * whole;
    if area < rise / 2.0 {
        corners[0] + Time::from_secs((2.0 * area * rise).sqrt())
    } else if area <= rise / 2.0 + flat {
        corners[1] + Time::from_secs(area - rise / 2.0)
    } else {
        corners[3] - Time::from_secs((2.0 * (whole - area) * fall).sqrt())
    }
}

pub fn mean(corners: [Time; 4]) -> Time {
    let [a, b, c, d] = corners.map(Time::as_secs);
    if a == d {
        return corners[0];
    }
    Time::from_secs((d * d + c * d + c * c - a * a - a * b - b * b) / (3.0 * (d + c - a - b)))
}
