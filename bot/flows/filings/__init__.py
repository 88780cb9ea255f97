"""What agencies file before they leave, and the forms that go out afterward."""
