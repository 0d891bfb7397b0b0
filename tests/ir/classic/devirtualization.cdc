// A call through an interface tests for each known class, and goes the general way for any other.
pub struct interface Priced { pub fun price(): UInt8 }
pub struct Free: Priced { pub fun price(): UInt8 { return 0 } }
pub struct Dear: Priced { pub fun price(): UInt8 { return 200 } }

pub fun ask(_ item: {Priced}): UInt8 { return item.price() }
