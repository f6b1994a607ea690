# A public server for the library of corpora in /corpora. See docs/installing.md.
FROM python:3.12-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends libarchive13 \
    && rm -rf /var/lib/apt/lists/*

COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY corpusmith /source/corpusmith
RUN pip install --no-cache-dir --only-binary :all: --constraint /source/constraints.txt /source

RUN useradd --create-home --uid 1000 corpusmith && install -d -o corpusmith /corpora
USER corpusmith
VOLUME /corpora
EXPOSE 8000

ENTRYPOINT ["corpusmith"]
CMD ["serve", "/corpora", "--public", "--host", "0.0.0.0", "--port", "8000"]
