//! The numbers of nets, places and transitions. Each is a type of its own, so that a list takes only the right one.

use std::fmt;

use typed_index_collections::TiVec;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $list:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        pub type $list<T> = TiVec<$name, T>;

        impl From<usize> for $name {
            fn from(index: usize) -> $name {
                $name(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                self.0.fmt(formatter)
            }
        }
    };
}

id! {
    /// A net comes after all those that it holds, so the last is the root.
    NetId, PerNet
}
id! {
    /// The places of a net are numbered in the order of the file.
    PlaceId, PerPlace
}
id! { TransitionId, PerTransition }
