//! The value encoding and the paged containers, against plain models.

mod bench;
mod costs;
mod model;
mod properties;
