services:
  app:
    build: .
    environment:
      DATABASE_URL: postgresql://relicast@database/relicast
      # Kept out of the address, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a database password, see docs/installation.md}
      # Each of these is passed on if it is set.
      RELICAST_URL:
      RELICAST_SIGN_UP:
      RELICAST_STORAGE_MB:
      RELICAST_PROXIES:
      RELICAST_SECRET_KEY:
      RELICAST_EMAIL_URL:
      RELICAST_EMAIL_FROM:
      RELICAST_LOG:
    ports:
      - ${RELICAST_LISTEN:-127.0.0.1:8000}:8000
    volumes:
      - data:/data
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - |
          from http.client import HTTPConnection
          server = HTTPConnection("127.0.0.1", 8000, timeout=7)
          server.request("GET", "/ready")
          raise SystemExit(server.getresponse().status != 200)
      interval: 15s
      timeout: 8s
      start_period: 60s
    # Longer than the server waits for the downloads that it is making. Docker's own is 10 seconds.
    stop_grace_period: 80s
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: relicast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password, see docs/installation.md}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=relicast"]
      interval: 3s
      retries: 20
    restart: unless-stopped

volumes:
  data:
  database:
