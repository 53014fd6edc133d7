"""Runs inside Blender: draws a glTF export in the studio, and saves the passes that studio.on_white takes.

blender --background --python cycles.py -- MODEL.glb OUT.npy WIDTH HEIGHT SAMPLES SEED
"""
import importlib
import math
import sys
import tempfile
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parent.parent))
from reference import studio  # noqa: E402

bpy: Any = importlib.import_module("bpy")
np = studio.np
Socket = Any


class Graph:
    """The nodes of a material or a world."""

    def __init__(self, owner: Any):
        owner.use_nodes = True
        self.tree = owner.node_tree

    def feed(self, socket: Socket, value: Any) -> None:
        if isinstance(value, bpy.types.NodeSocket):
            self.tree.links.new(value, socket)
        else:
            socket.default_value = value

    def node(self, kind: str, inputs: dict[Any, Any], **settings: Any) -> Any:
        node = self.tree.nodes.new(f"ShaderNode{kind}")
        for name, value in settings.items():
            setattr(node, name, value)
        for name, value in inputs.items():
            self.feed(node.inputs[name], value)
        return node.outputs

    def math(self, operation: str, *values: Any) -> Socket:
        return self.node("Math", dict(enumerate(values)), operation=operation)[0]

    def mix(self, share: Any, first: Socket, second: Socket) -> Socket:
        return self.node("MixShader", {0: share, 1: first, 2: second})[0]

    def show(self, shader: Socket) -> None:
        self.feed(next(node for node in self.tree.nodes if node.type.startswith("OUTPUT")).inputs["Surface"], shader)


def restate(material: Any) -> None:
    """Keeps the exported colour, metal and roughness, and gives them plain shaders with rounded edges."""
    graph = Graph(material)
    exported = next(node for node in graph.tree.nodes if node.type == "BSDF_PRINCIPLED").inputs
    base = exported["Base Color"]
    color = base.links[0].from_socket if base.links else tuple(base.default_value)
    normal = graph.node("Bevel", {"Radius": studio.EDGE_RADIUS}, samples=2)[0]
    if exported["Transmission"].default_value > 0.5:
        tint = (*(max(value, studio.LEAST_TINT) ** studio.DEPTH_OF_FACE for value in base.default_value[:3]), 1)
        # Blender's own glass would tint its reflection too.
        bent = {"IOR": studio.REFRACTION, "Normal": normal}
        glass = graph.mix(graph.node("Fresnel", bent)[0],
                          graph.node("BsdfRefraction", {"Color": tint, "Roughness": 0, **bent})[0],
                          graph.node("BsdfGlossy", {"Color": (1, 1, 1, 1), "Roughness": 0, "Normal": normal})[0])
        # Caustics would not converge, so light on its way to a matt surface goes straight through.
        path = graph.node("LightPath", {})
        graph.show(graph.mix(graph.math("MAXIMUM", path["Is Shadow Ray"], path["Is Diffuse Ray"]), glass,
                             graph.node("BsdfTransparent", {"Color": tint})[0]))
        return
    metal, roughness = exported["Metallic"].default_value, exported["Roughness"].default_value

    def glossy(tint: Any) -> Socket:
        return graph.node("BsdfGlossy", {"Color": tint, "Roughness": roughness, "Normal": normal})[0]

    # Both sides of a face are outside.
    inverse = 1 / studio.REFRACTION
    backs = graph.node("NewGeometry", {})["Backfacing"]
    refraction = graph.math("MULTIPLY_ADD", backs, studio.REFRACTION * (inverse * inverse - 1), studio.REFRACTION)
    plastic = graph.mix(graph.node("Fresnel", {"IOR": refraction, "Normal": normal})[0],
                        graph.node("BsdfDiffuse", {"Color": color, "Normal": normal})[0], glossy((1, 1, 1, 1)))
    graph.show(graph.mix(metal, plastic, glossy(color)))


def add_floor(low: studio.Array, high: studio.Array, right: studio.Array, open_light: float) -> None:
    middle = (low + high) / 2
    bpy.ops.mesh.primitive_plane_add(size=400 * np.linalg.norm(high - low),
                                     location=(middle[0], middle[1], low[2] - 1e-4 * (high[2] - low[2])))
    floor = bpy.context.object
    floor.is_shadow_catcher = True
    floor.data.materials.append(bpy.data.materials.new("floor"))
    graph = Graph(floor.data.materials[0])
    position = graph.node("NewGeometry", {})["Position"]
    offset = graph.node("VectorMath", {0: position, 1: tuple(middle)}, operation="SUBTRACT")[0]
    direction = graph.node("VectorMath", {0: offset}, operation="NORMALIZE")[0]
    angle = math.atan2(right[1], right[0]) - math.radians(studio.BRIGHT_FLOOR_DEGREES)
    along, across = (graph.node("VectorMath", {0: direction, 1: (math.cos(turn), math.sin(turn), 0)},
                                operation="DOT_PRODUCT")["Value"] for turn in (angle, angle + math.pi / 2))
    squares = graph.math("MULTIPLY_ADD", graph.math("MULTIPLY", across, across), -3,
                         graph.math("MULTIPLY", along, along))
    wave = graph.math("MULTIPLY", graph.math("MULTIPLY", along, squares), studio.FLOOR_STEEPNESS)
    albedo = graph.math("MULTIPLY_ADD", graph.math("SINE", graph.math("ARCTANGENT", wave)),
                        studio.FLOOR_ALBEDO * studio.FLOOR_CONTRAST, studio.FLOOR_ALBEDO)
    # The camera sees the floor as white, also through clear parts.
    path = graph.node("LightPath", {})
    white = (1 / open_light,) * 3 + (1,)
    graph.show(graph.mix(graph.math("MAXIMUM", path["Is Camera Ray"], path["Is Transmission Ray"]),
                         graph.node("BsdfDiffuse", {"Color": albedo})[0],
                         graph.node("BsdfDiffuse", {"Color": white})[0]))


def add_sky(scene: Any, brightness: studio.Array) -> None:
    image = bpy.data.images.new("sky", brightness.shape[1], brightness.shape[0], float_buffer=True)
    pixels = np.stack([brightness] * 3 + [np.ones_like(brightness)], axis=-1)
    image.pixels.foreach_set(pixels.astype(np.float32).ravel())
    scene.world = bpy.data.worlds.new("studio")
    graph = Graph(scene.world)
    graph.show(graph.node("Background", {"Color": graph.node("TexEnvironment", {}, image=image)[0]})[0])


def rendered_passes(scene: Any) -> studio.Array:
    scene.view_layers[0].cycles.use_pass_shadow_catcher = True
    scene.use_nodes = True
    layers = scene.node_tree.nodes.new("CompositorNodeRLayers")
    files = scene.node_tree.nodes.new("CompositorNodeOutputFile")
    files.format.file_format, files.format.color_mode, files.format.color_depth = "OPEN_EXR", "RGBA", "32"
    names = {"model": "Image", "floor": "Shadow Catcher"}
    for name, source in names.items():
        scene.node_tree.links.new(layers.outputs[source], files.file_slots.new(name))
    with tempfile.TemporaryDirectory() as folder:
        files.base_path = folder
        bpy.ops.render.render()
        images = (bpy.data.images.load(str(next(Path(folder).glob(f"{name}*")))) for name in names)
        model, floor = (np.array(image.pixels[:]).reshape(image.size[1], image.size[0], 4) for image in images)
    return np.concatenate([model, floor[..., :3]], axis=-1)[::-1].astype(np.float32)


def main() -> None:
    model, out, width, height, samples, seed = sys.argv[sys.argv.index("--") + 1:]
    # Blender 3.4's importer uses a name that numpy 1.24 dropped.
    np.bool = np.bool_
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=model)
    bpy.context.view_layer.update()
    scene = bpy.context.scene
    scene.camera = next(item for item in scene.objects if item.type == "CAMERA")
    points = []
    for item in scene.objects:
        if item.type == "MESH":
            own = np.empty(3 * len(item.data.vertices), np.float32)
            item.data.vertices.foreach_get("co", own)
            matrix = np.array(item.matrix_world)
            points.append(own.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3])
    low, high = np.concatenate(points).min(axis=0), np.concatenate(points).max(axis=0)
    for material in list(bpy.data.materials):
        restate(material)
    axes = np.array(scene.camera.matrix_world.to_3x3().normalized())
    brightness, open_light = studio.sky(axes, 256)
    add_sky(scene, brightness)
    add_floor(low, high, axes[:, 0], open_light)
    scene.camera.data.clip_end = 1e3 * np.linalg.norm(high - low)

    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = int(width), int(height)
    scene.render.film_transparent = True
    settings = {"samples": int(samples), "seed": int(seed), "use_denoising": False, "use_adaptive_sampling": False,
                "pixel_filter_type": "BOX", "max_bounces": 24, "diffuse_bounces": 8, "glossy_bounces": 8,
                "transmission_bounces": 24, "transparent_max_bounces": 32}
    for name, value in settings.items():
        setattr(scene.cycles, name, value)
    np.save(out, rendered_passes(scene))


if __name__ == "__main__":
    main()
