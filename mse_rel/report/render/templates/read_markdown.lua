-- Reads a JSON list of Markdown texts and writes the syntax tree of each on a line.
-- The extensions are those of Jupyter's Markdown, less raw HTML and TeX.
local format = "markdown_strict-raw_html-shortcut_reference_links+tex_math_dollars+pipe_tables+table_captions"
  .. "+backtick_code_blocks+fenced_code_blocks+intraword_underscores+lists_without_preceding_blankline"
  .. "+all_symbols_escapable+escaped_line_breaks+space_in_atx_header+startnum"

for _, text in ipairs(pandoc.json.decode(io.read("a"))) do
  io.write(pandoc.json.encode(pandoc.read(text, format)), "\n")
end
