- id: specdelta
  name: specdelta
  description: Fail a commit that breaks the API. Name the specs in "args".
  language: node
  entry: specdelta check --base HEAD
  args: [openapi.yaml]
  # A break may lie in a file that the spec refers to, or in a deleted one, and pre-commit would name neither as a spec.
  pass_filenames: false
  always_run: true
