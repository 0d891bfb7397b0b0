//=== parameters need commas
fun area(width: Int height: Int): Int { return width * height } //~ error syntax-missing-comma

//=== Flow once ran code without them
//@ flow-compat
fun area(width: Int
         _ height: Int): Int { //~ warning syntax-missing-comma
    return width * height
}
fun main(): Int { return area(width: 2, 3) } //> 6
