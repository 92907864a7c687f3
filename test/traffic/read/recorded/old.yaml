openapi: 3.0.3
info: { title: Shop, version: 1.0.0 }
servers: [{ url: "https://api.example.com/v1" }]
paths:
  /items:
    get:
      parameters:
        - { name: limit, in: query, schema: { type: integer, maximum: 500 } }
        - { name: sort, in: query, deprecated: true, schema: { type: string, enum: [name, price, age] } }
        - { name: X-Legacy, in: header, schema: { type: string } }
      responses:
        "200":
          {
            description: ok,
            content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Item" } } } },
          }
    post:
      requestBody:
        required: true
        content:
          application/json:
            {
              schema:
                {
                  type: object,
                  properties: { name: { type: string }, colour: { type: string }, size: { type: string } },
                },
            }
          application/x-www-form-urlencoded:
            { schema: { type: object, properties: { name: { type: string }, note: { type: string, maxLength: 50 } } } }
          multipart/form-data:
            {
              schema:
                { type: object, properties: { caption: { type: string }, photo: { type: string, format: binary } } },
            }
      responses: { "201": { description: ok } }
  /items/{id}:
    delete:
      {
        parameters: [{ name: id, in: path, required: true, schema: { type: integer } }],
        responses: { "204": { description: ok } },
      }
  /slow: { get: { responses: { "200": { description: ok } } } }
  /export: { get: { responses: { "200": { description: ok } } } }
components:
  schemas:
    Item:
      {
        type: object,
        required: [id, name, sku],
        properties: { id: { type: integer }, name: { type: string }, sku: { type: string } },
      }
