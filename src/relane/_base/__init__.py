"""What every layer needs: times as keys, checks of arguments, and the wording of messages."""
