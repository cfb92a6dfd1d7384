services:
  app:
    build: .
    environment:
      DATABASE_URL: postgresql://relicast@database/relicast
      # Kept out of the address, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a database password, see docs/installation.md}
      RELICAST_URL: ${RELICAST_URL:-}
    ports:
      - ${RELICAST_LISTEN:-127.0.0.1:8000}:8000
    volumes:
      - data:/data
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
