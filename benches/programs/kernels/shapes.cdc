// Interface dispatch over four implementations.
access(all) struct interface Shape {
    access(all) fun area(scale: Int): Int
}

access(all) struct Square: Shape {
    access(all) let side: Int
    init(_ side: Int) { self.side = side }
    access(all) fun area(scale: Int): Int { return self.side * self.side * scale }
}

access(all) struct Rectangle: Shape {
    access(all) let width: Int
    access(all) let height: Int
    init(_ width: Int, _ height: Int) {
        self.width = width
        self.height = height
    }
    access(all) fun area(scale: Int): Int { return self.width * self.height * scale }
}

access(all) struct Triangle: Shape {
    access(all) let base: Int
    access(all) let height: Int
    init(_ base: Int, _ height: Int) {
        self.base = base
        self.height = height
    }
    access(all) fun area(scale: Int): Int { return self.base * self.height * scale / 2 }
}

access(all) struct Circle: Shape {
    access(all) let radius: Int
    init(_ radius: Int) { self.radius = radius }
    access(all) fun area(scale: Int): Int { return self.radius * self.radius * scale * 355 / 113 }
}

access(all) fun main(n: Int): Int {
    let shapes: [{Shape}] = []
    var seed = 1
    while shapes.length < 1000 {
        seed = seed * 48271 % 2147483647
        let size = seed / 4 % 50
        switch seed % 4 {
        case 0: shapes.append(Square(size))
        case 1: shapes.append(Rectangle(size, size + 3))
        case 2: shapes.append(Triangle(size, size + 5))
        default: shapes.append(Circle(size))
        }
    }
    var total = 0
    var round = 0
    while round < n {
        for shape in shapes {
            total = total + shape.area(scale: round % 10)
        }
        round = round + 1
    }
    return total
}
