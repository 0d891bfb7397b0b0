// What the compiler works out ahead of time is what running would give.

//=== a constant is made of earlier ones
let width = 1 << 4
let area = width * width - 6 / 4
let narrow = UInt8(area)
fun main(): [Int] { return [width, area, Int(narrow)] } //> [16, 255, 255]

//=== a constant wraps as its type does
let most: Word8 = 255
let next = most + 2
let shifted = most << 4
fun main(): [Word8] { return [next, shifted] } //> [1, 240]

//=== a constant outgrows a word, and then two
let large = 1 << 100
let huge = large * large
fun main(): [Int] { return [large >> 98, huge >> 197] } //> [4, 8]

//=== a fixed-point constant is not an integer
let half = 0.5
let quarter = half * half
let whole = UInt64(half + 2.0)
fun main() {
    log(quarter) //> 0.25000000
    log(whole) //> 2
}

//=== a constant cannot be read before it is initialized
fun first(): Int { return second() }
let early = first()
let late = 2 * 3
fun second(): Int { return late } //~ abort uninitialized

//=== a variable is no constant
var step = 1
let twice = step + step
fun main(): Int {
    step = 5
    return step + twice //> 7
}

//=== a counted loop runs as often as its body lets it
fun main(): [Int] {
    let seen: [Int] = []
    var i = 0
    while i < 4 {
        seen.append(i)
        if seen.length == 2 {
            i = -2
        }
        if seen.length == 4 {
            continue
        }
        i = i + 1
    }
    return seen //> [0, 1, -1, 0, 0, 1, 2, 3]
}

//=== nested counted loops count down and break
fun main(): [Int] {
    let seen: [Int] = []
    var row = 1
    while row >= -1 {
        var column = 0
        while column != 6 {
            if column > row + 2 {
                break
            }
            seen.append(row * 10 + column)
            column = column + 2
        }
        row = row - 1
    }
    return seen //> [10, 12, 0, 2, -10]
}

//=== a counter overflows in the last of its iterations
fun main() {
    var i: UInt8 = 253
    while i <= 255 {
        log(i) //> 253
        //> 254
        //> 255
        i = i + 1 //~ abort overflow
    }
}
