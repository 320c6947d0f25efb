FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --home-dir /var/lib/zaehlwerk --create-home zaehlwerk

WORKDIR /usr/src/zaehlwerk
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md ./
COPY zaehlwerk zaehlwerk
RUN pip install --no-cache-dir --no-deps .

ENV ZAEHLWERK_HOME=/var/lib/zaehlwerk \
    ZAEHLWERK_PRODUCTION=true \
    GUNICORN_CMD_ARGS="--bind 0.0.0.0:8000 --workers 2 --threads 4 --timeout 120" \
    PYTHONUNBUFFERED=1
USER zaehlwerk
WORKDIR /var/lib/zaehlwerk
VOLUME /var/lib/zaehlwerk
EXPOSE 8000
CMD ["gunicorn", "zaehlwerk.config.wsgi"]
