// Asking a value of a known class for its type takes no call.
resource Coin {
    fun isLike(_ other: @AnyResource): Bool {
        let isLike = other.isInstance(self.getType())
        destroy other
        return isLike
    }
}
