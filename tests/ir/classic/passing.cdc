// An array that each iteration replaces goes round the loop as its elements.
pub fun fibonacci(_ limit: Word64): Word64 {
    var last: [Word64] = [0, 1]
    while last[1] < limit {
        last = [last[1], last[0] + last[1]]
    }
    return last[1]
}
