//! The mix of features, the size and the recklessness of one case.
//!
//! Each case uses few features and few types. They then meet each other far more often than they
//! would in a program that drew on the whole language.

use crate::choices::Choices;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    Arrays,
    Dictionaries,
    Optionals,
    Strings,
    Structures,
    Resources,
    Interfaces,
    Enums,
    References,
    Closures,
    Globals,
    Casts,
    Conditions,
    Events,
    Library,
    /// What only the case's edition has: accessors, overloading and `Hashable`, or attachments.
    Extras,
}

/// What a case consists of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A script of numbers and control flow alone, run on many inputs.
    Arithmetic,
    Script,
    /// A contract and transactions.
    Ledger,
    /// An attempt to use a stale reference or to gain an entitlement.
    Breach,
}

pub(super) struct Profile {
    pub(super) shape: Shape,
    features: Vec<Feature>,
    /// How often an operation is written in a way that may abort.
    pub(super) risk_percent: usize,
    /// A factor on the number of statements and functions.
    pub(super) size: usize,
}

impl Profile {
    pub(super) fn choose(choices: &mut Choices) -> Profile {
        let shape = choices.weighted(&[
            (68, Shape::Script),
            (20, Shape::Arithmetic),
            (8, Shape::Ledger),
            (4, Shape::Breach),
        ]);
        let odds = [
            (Feature::Arrays, 55),
            (Feature::Dictionaries, 25),
            (Feature::Optionals, 30),
            (Feature::Strings, 20),
            (Feature::Structures, 45),
            (Feature::Resources, 28),
            (Feature::Interfaces, 30),
            (Feature::Enums, 10),
            (Feature::References, 35),
            (Feature::Closures, 22),
            (Feature::Globals, 25),
            (Feature::Casts, 25),
            (Feature::Conditions, 20),
            (Feature::Events, 10),
            (Feature::Library, 25),
            (Feature::Extras, 20),
        ];
        let mut features = Vec::new();
        for (feature, percent) in odds {
            let percent = match (shape, feature) {
                (Shape::Arithmetic | Shape::Breach, _) => 0,
                (Shape::Ledger, Feature::Resources | Feature::Globals) => 60,
                _ => percent,
            };
            if choices.chance(percent) {
                features.push(feature);
            }
        }
        Profile {
            shape,
            features,
            risk_percent: choices.pick(&[0, 2, 6, 15]),
            size: choices.weighted(&[(90, 1), (9, 2), (1, 5)]),
        }
    }

    pub(super) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// `weight` if the case uses the feature, and otherwise zero.
    pub(super) fn weight(&self, feature: Feature, weight: usize) -> usize {
        when(self.has(feature), weight)
    }
}

/// `weight` for an alternative that is possible, and otherwise zero.
pub(super) fn when(possible: bool, weight: usize) -> usize {
    if possible { weight } else { 0 }
}
