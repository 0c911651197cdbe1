blocks_sources = files(
)
