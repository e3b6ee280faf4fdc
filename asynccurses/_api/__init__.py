"""The public classes. They parse arguments, document, and leave the work to the layers below."""
