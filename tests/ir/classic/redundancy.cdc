// A field is loaded once, and not at all after a store. A store to another field forgets nothing.
pub struct Pair {
    pub var left: Word8
    pub var right: Word8

    init() {
        self.left = 0
        self.right = 0
    }

    pub fun mix(): Word8 {
        self.right = self.left * self.left
        return self.left + self.right
    }
}
