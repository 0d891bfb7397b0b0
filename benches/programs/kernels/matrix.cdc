// Nested arrays: the product of two n by n matrices, and a checksum of it.
access(all) fun filled(_ n: Int, step: Int): [[Int]] {
    let rows: [[Int]] = []
    while rows.length < n {
        let row: [Int] = []
        while row.length < n {
            row.append((rows.length * step + row.length) % 100)
        }
        rows.append(row)
    }
    return rows
}

access(all) fun main(n: Int): Int {
    let left = filled(n, step: 3)
    let right = filled(n, step: 7)
    let product = filled(n, step: 0)
    var i = 0
    while i < n {
        var j = 0
        while j < n {
            var sum = 0
            var k = 0
            while k < n {
                sum = sum + left[i][k] * right[k][j]
                k = k + 1
            }
            product[i][j] = sum
            j = j + 1
        }
        i = i + 1
    }
    var checksum = 0
    for row in product {
        for cell in row {
            checksum = (checksum * 31 + cell) % 1000000007
        }
    }
    return checksum
}
