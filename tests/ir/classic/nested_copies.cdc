// A copy of nested structures is one charge, and only the parts that are kept get made.
pub struct Point {
    pub let x: Word32
    init(_ x: Word32) { self.x = x }
}

pub struct Line {
    pub(set) var start: Point
    pub let end: Point
    init(_ start: Point, _ end: Point) {
        self.start = start
        self.end = end
    }

    pub fun fromOrigin(): Line {
        let moved = self
        moved.start = Point(0)
        return moved
    }
}
