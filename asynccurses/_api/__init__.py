"""The public classes. They parse arguments, document, and leave the work to the rooms below."""
