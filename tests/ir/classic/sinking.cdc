// The sum is kept in registers while it grows, and made only where it is stored.
pub struct Sum {
    pub(set) var total: Word32
    init() { self.total = 0 }
}

pub fun record(_ sums: &[Sum], _ limit: Word32) {
    let sum = Sum()
    while sum.total < limit {
        sum.total = sum.total * 2 + 1
    }
    if sum.total == limit {
        sums.append(sum)
    }
}
