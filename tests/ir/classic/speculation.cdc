// Each `Int` that comes in is tested once, and a sum before it is computed. The counter needs no
// test, since it stays below a number that is small.
pub fun total(_ n: Int): Int {
    var sum = 0
    var i = 0
    while i < n {
        sum = sum + i
        i = i + 1
    }
    return sum
}
