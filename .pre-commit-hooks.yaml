- id: specdelta
  name: specdelta
  description: Fail a commit that breaks the API. Name the specs in "args".
  language: node
  entry: specdelta check --base HEAD
  args: [openapi.yaml]
  # At any later stage, such as pre-push, HEAD holds the commit already and would be compared with itself.
  stages: [pre-commit]
  minimum_pre_commit_version: 3.2.0
  # A break may lie in a file that the spec refers to, or in a deleted one, and pre-commit would name neither as a spec.
  pass_filenames: false
  always_run: true
