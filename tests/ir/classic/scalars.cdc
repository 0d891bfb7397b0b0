// An object that does not escape is never allocated, even across a loop.
pub struct Step {
    pub let size: Word32
    init(_ size: Word32) { self.size = size }
}

pub fun walk(_ size: Word32): Word32 {
    let step = Step(size)
    var position: Word32 = 0
    while position < 1000 {
        position = position + step.size
    }
    return position
}
