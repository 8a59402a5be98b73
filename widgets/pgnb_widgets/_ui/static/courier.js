// Unpacks the parcels of courier.py. Jupyter waits for a comm's handler, so no later message can overtake their contents.
async function unpackParcels(model) {
  const manager = model.widget_manager, own = await manager?.get_model(model.get("address"));
  if (!own?.comm?.on_msg || !own._handle_comm_msg || !manager.has_model) return; // messages then come one by one
  own.comm.on_msg(async (message) => {
    const parcel = message.content.data.content?.parcel, buffers = [...(message.buffers ?? [])];
    if (!parcel) return own._handle_comm_msg(message);
    for (const [comm_id, data, count] of parcel) {
      const one = { ...message, content: { comm_id, data }, buffers: buffers.splice(0, count) };
      if (manager.has_model(comm_id)) await manager.get_model(comm_id).then((to) => to._handle_comm_msg(one)).catch(console.error);
    }
  });
  model.send({ unpacks: true });
}
