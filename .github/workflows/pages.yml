name: Publish to GitHub Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      # The runner's own Node is new enough. A link's preview needs the site's address.
      # Nothing is published unless the built solver gives the reference cases' answers.
      - run: SITE_URL="$(gh api "repos/$GITHUB_REPOSITORY/pages" --jq .html_url)" make verify
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist/site
          include-hidden-files: true
      - id: deploy
        uses: actions/deploy-pages@v5
