"""The formats that cyclemod stores. Every later release must open them whole."""
