document.body.append("PIM Fabric: the REST API is under v1/.");
