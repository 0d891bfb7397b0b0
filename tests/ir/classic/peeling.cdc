// The copy of the first iteration loads and checks the row, so the loop does neither. A store of a
// number cannot replace the row.
pub fun clear(_ rows: [[UInt8]], _ row: UInt8, _ count: UInt8): [[UInt8]] {
    var column: UInt8 = 0
    while column < count {
        rows[row][column] = 0
        column = column + 1
    }
    return rows
}
