# Two web servers and two workers behind a proxy. docs/deployment.md says how to start them.
name: manyways

x-manyways: &manyways
  build:
    context: .
    args:
      EXTRAS: ${EXTRAS:-}
      PACKAGES: ${PACKAGES:-}
  init: true
  volumes: ["data:/data", "backups:/backups"]
  environment:
    DATABASE_URL: postgresql://manyways:${POSTGRES_PASSWORD:?set it in .env}@postgres/manyways
    CELERY_BROKER_URL: redis://redis:6379/0
    MANYWAYS_SECRET_KEY: ${MANYWAYS_SECRET_KEY:?set it in .env}
    MANYWAYS_FILES: ${MANYWAYS_FILES:-/data/files}
    MANYWAYS_BACKUPS: ${MANYWAYS_BACKUPS:-/backups}
    MANYWAYS_CACHE_GB: ${MANYWAYS_CACHE_GB:-}
    MANYWAYS_METRICS_TOKEN: ${MANYWAYS_METRICS_TOKEN:-}
    MANYWAYS_URL: ${MANYWAYS_URL:-http://localhost:8000}
    MANYWAYS_PROXIES: ${MANYWAYS_PROXIES:-1}
    MANYWAYS_SMTP_URL: ${MANYWAYS_SMTP_URL:-}
    MANYWAYS_OIDC_ISSUER: ${MANYWAYS_OIDC_ISSUER:-}
    MANYWAYS_OIDC_CLIENT_ID: ${MANYWAYS_OIDC_CLIENT_ID:-}
    MANYWAYS_OIDC_CLIENT_SECRET: ${MANYWAYS_OIDC_CLIENT_SECRET:-}
    MANYWAYS_OIDC_NAME: ${MANYWAYS_OIDC_NAME:-}
    MANYWAYS_OIDC_INVITED_ONLY: ${MANYWAYS_OIDC_INVITED_ONLY:-}
    MANYWAYS_MAIL_FROM: ${MANYWAYS_MAIL_FROM:-}
    # Passed on only if they are set, since their libraries would take an empty value for one.
    AWS_ENDPOINT_URL:
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:
    AWS_DEFAULT_REGION:
    HF_ENDPOINT:
    HF_HUB_OFFLINE:

x-after-setup: &after-setup
  restart: unless-stopped
  depends_on:
    setup: {condition: service_completed_successfully}

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: manyways
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP: while the image makes its database, only the socket answers.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=manyways]
      interval: 2s
      retries: 30

  redis:
    image: redis:7.2
    restart: unless-stopped
    command: [redis-server, --save, ""]  # the database knows every job, so Redis need keep nothing
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

  setup:
    <<: *manyways
    command: [setup]
    healthcheck: {disable: true}
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}

  web:
    <<: [*manyways, *after-setup]
    command: [web, --host, 0.0.0.0, --processes, "2"]
    deploy: {replicas: 2}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz/web')

  worker:
    <<: [*manyways, *after-setup]
    command: [worker]
    deploy: {replicas: 2}
    healthcheck: {disable: true}

  proxy:
    image: nginx:stable
    restart: unless-stopped
    ports: ["127.0.0.1:8000:80"]
    configs:
      - {source: proxy, target: /etc/nginx/conf.d/default.conf}
    depends_on:
      web: {condition: service_healthy}

configs:
  proxy:
    content: |
      server {
          listen 80;
          client_max_body_size 2g;
          # A name in a variable is looked up again, so web containers may come and go.
          resolver 127.0.0.11 valid=5s;
          set $$web web:8000;
          location / {
              proxy_pass http://$$web;
              proxy_set_header Host $$http_host;
              proxy_set_header X-Forwarded-For $$proxy_add_x_forwarded_for;
              proxy_http_version 1.1;
              proxy_set_header Upgrade $$http_upgrade;
              proxy_set_header Connection $$http_connection;
              proxy_read_timeout 120s;
          }
      }

volumes:
  backups:
  data:
  postgres:
