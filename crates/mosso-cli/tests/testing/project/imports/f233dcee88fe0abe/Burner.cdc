// A stand-in for the standard contract of this name.
access(all) contract Burner {
    access(all) fun burn(_ resourceToBurn: @AnyResource) {
        destroy resourceToBurn
    }
}
