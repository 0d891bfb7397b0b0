// A small callee takes the place of its call, and keeps its depth check and its charge.
pub fun half(_ n: UInt64): UInt64 { return n / 2 }

pub fun quarter(_ n: UInt64): UInt64 { return half(half(n)) }
