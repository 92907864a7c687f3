{
  "consumer": {
    "name": "app2"
  },
  "interactions": [
    {
      "description": "list",
      "providerState": "items",
      "request": {
        "headers": {
          "Authorization": "Bearer SECRET"
        },
        "method": "GET",
        "path": "/v1/items",
        "query": "limit=200&sort=name"
      },
      "response": {
        "body": [
          {
            "id": 1,
            "name": "SECRET"
          }
        ],
        "headers": {
          "Content-Type": "application/json"
        },
        "matchingRules": {
          "$.body": {
            "match": "type",
            "min": 1
          },
          "$.body[*].id": {
            "match": "integer"
          },
          "$.body[*].name": {
            "match": "type"
          }
        },
        "status": 200
      }
    },
    {
      "description": "add",
      "request": {
        "body": {
          "colour": "SECRET"
        },
        "headers": {
          "Content-Type": "application/json"
        },
        "matchingRules": {
          "$.body.colour": {
            "match": "type"
          }
        },
        "method": "POST",
        "path": "/v1/items"
      },
      "response": {
        "status": 201
      }
    }
  ],
  "metadata": {
    "pact-js": {
      "version": "16.5.0"
    },
    "pactRust": {
      "ffi": "0.5.4",
      "models": "1.3.11"
    },
    "pactSpecification": {
      "version": "2.0.0"
    }
  },
  "provider": {
    "name": "shop"
  }
}