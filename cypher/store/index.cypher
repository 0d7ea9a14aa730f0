// No parameters.
CREATE INDEX IF NOT EXISTS FOR (a:`<label>`) ON (`<properties>`)
