// A value read from a field is borrowed, unless the field may change while the value is needed.
pub struct Note {
    pub var text: String
    init() { self.text = "" }

    pub fun size(): Int { return self.text.length }

    pub fun exchange(_ text: String): String {
        let old = self.text
        self.text = text
        return old
    }
}
