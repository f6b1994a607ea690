# The manual as a site: make site. Its contents follow the README's table (docs/site_hooks.py).
site_name: Corpusmith
site_description: From URLs and files to a cleaned, tagged, rights-cleared and searchable corpus.
strict: true
hooks: [docs/site_hooks.py]
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  unrecognized_links: warn
  absolute_links: warn
  anchors: warn

plugins: [search]
theme:
  name: readthedocs
  # It would be loaded from another host.
  highlightjs: false
  navigation_depth: 2
extra_css: [site.css]

markdown_extensions:
  - toc:
      permalink: "#"
