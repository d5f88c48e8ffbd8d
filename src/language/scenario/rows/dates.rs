//! Dates as people type them into a column.

use jiff::civil::Date;

/// How each month's name begins in English, French, German, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec déc dez dic",
];

/// What a cell may mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Typed {
    Plain(Date),
    /// The day and the month are both numbers, and the year is last. At least one reading is a date.
    Ordered {
        day_first: Option<Date>,
        month_first: Option<Date>,
        has_points: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl Typed {
    /// A weekday before the date and a time after it are passed over.
    pub fn read(text: &str) -> Option<Typed> {
        let text = text.to_lowercase();
        let text = match text.split_once(':') {
            Some((before, _)) => before.trim_end_matches(|sign: char| sign.is_ascii_digit()),
            None => &text,
        };
        let digits = text.split(|sign: char| !sign.is_ascii_digit()).filter(|run| !run.is_empty());
        // The French and the Spanish for Tuesday begin as March does, and stand before the month.
        let named_month = text.rsplit(|sign: char| !sign.is_alphabetic()).find_map(month_named);
        match (&Vec::from_iter(digits)[..], named_month) {
            (&[year, month, day], _) if year.len() == 4 => date(year, month, day).map(Typed::Plain),
            (&[first, second, year], month) if month.is_none() || text.contains('/') => {
                let (day_first, month_first) = (date(year, second, first), date(year, first, second));
                let has_points = !text.contains(['/', '-']) && text.contains('.');
                day_first.or(month_first).map(|_| Typed::Ordered { day_first, month_first, has_points })
            }
            (&[year, day], Some(month)) if year.len() == 4 => {
                date(year, &month.to_string(), day).map(Typed::Plain)
            }
            (&[day, year], Some(month)) => date(year, &month.to_string(), day).map(Typed::Plain),
            (&[all], None) if all.len() == 8 => date(&all[..4], &all[4..6], &all[6..]).map(Typed::Plain),
            _ => None,
        }
    }

    /// There is none if the cell reads both ways, and its column has no order.
    pub fn date(self, order: Option<DateOrder>) -> Option<Date> {
        match self {
            Typed::Plain(date) => Some(date),
            Typed::Ordered { day_first: Some(one), month_first: Some(other), .. } if one != other => {
                order.map(|order| if order == DateOrder::DayFirst { one } else { other })
            }
            Typed::Ordered { day_first, month_first, .. } => day_first.or(month_first),
        }
    }
}

impl DateOrder {
    /// The order that some cells of a column show, and none contradicts. With points, all the world has the day first.
    pub fn of(column: impl Iterator<Item = Typed>) -> Option<DateOrder> {
        let (mut has_day_first, mut has_month_first, mut all_have_points) = (false, false, true);
        for typed in column {
            if let Typed::Ordered { day_first, month_first, has_points } = typed {
                has_day_first |= month_first.is_none();
                has_month_first |= day_first.is_none();
                all_have_points &= has_points;
            }
        }
        match (has_day_first, has_month_first) {
            (true, true) => None,
            (false, true) => Some(DateOrder::MonthFirst),
            _ => (has_day_first || all_have_points).then_some(DateOrder::DayFirst),
        }
    }
}

fn month_named(word: &str) -> Option<usize> {
    let is_meant = |starts: &&str| starts.split(' ').any(|start| word.starts_with(start));
    MONTHS.iter().position(is_meant).map(|index| index + 1)
}

fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let century = match year.len() {
        2 => 2000,
        4 => 0,
        _ => return None,
    };
    Date::new(century + year.parse::<i16>().ok()?, month.parse().ok()?, day.parse().ok()?).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    /// The date of the first cell of a column.
    fn first_of(column: &[&str]) -> Option<Date> {
        Typed::read(column[0])?.date(DateOrder::of(column.iter().filter_map(|cell| Typed::read(cell))))
    }

    #[test]
    fn a_date_is_read_however_it_is_typed() {
        let spellings = "2027-03-02|2027/3/2|2027.03.02.|20270302|2027-03-02T23:30:00Z|2027-03-02 9:30|2027年3月2日|\
            2.3.2027|Di, 02.03.27|2 March 2027|Tuesday, March 2nd, 2027|02-Mar-27|2. März 2027 14:30|\
            mardi 2 mars 2027|2 de marzo de 2027|2027 Mar 2";
        for typed in spellings.split('|') {
            assert_eq!(first_of(&[typed]), Some(date(2027, 3, 2)), "{typed}");
        }
        assert_eq!(first_of(&["mar. 2 févr. 2027"]), Some(date(2027, 2, 2)));
        for typed in
            ["soon", "March 2027", "2 March", "1-3 March 2027", "31/02/2027", "46448", "14:30", "2/3"]
        {
            assert_eq!(first_of(&[typed]), None, "{typed}");
        }
    }

    #[test]
    fn the_rest_of_the_column_tells_the_day_from_the_month() {
        assert_eq!(first_of(&["02/03/2027", "13/03/2027"]), Some(date(2027, 3, 2)));
        assert_eq!(first_of(&["02/03/2027", "2/13/27"]), Some(date(2027, 2, 3)));
        assert_eq!(first_of(&["03/03/2027"]), Some(date(2027, 3, 3)));
        assert_eq!(first_of(&["02/03/2027", "2027-03-13", "4.3.2027"]), None);
        assert_eq!(first_of(&["02/03/2027", "13/03/2027", "03/14/2027"]), None);
    }
}
