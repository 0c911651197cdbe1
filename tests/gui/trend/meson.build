gui_tests += files(
)
