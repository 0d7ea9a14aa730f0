// Whether the label and the type select anything. No parameters.
RETURN EXISTS { (:`<label>`)-[:`<type>`]->(:`<label>`) } AS found
